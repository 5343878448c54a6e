"""Evaluation points and encoders that fit a system's response to a typical input."""

from contextlib import suppress
from typing import Any

import numpy as np
from nengo import Process
from nengo.dists import Distribution
from nengo.exceptions import ValidationError
from nengo.params import DictParam, IntParam, NumberParam, Parameter
from nengo.processes import PresentInput

from spikedyn.signal.processes import Callable, recorded_time
from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import positive, warn
from spikedyn.utils.random import random_state

STEPS = 10_000
"""The length of the response, unless the process is a longer recording."""


class EvalPoints(Distribution):
    """Points drawn from a system's response to a process.

    Parameters
    ----------
    sys : LinearSystem
        Its output is what the ensemble represents, so it is often ``system.X``.
    process : nengo.Process
        A typical input.
    n_steps : int, optional
        The length of the response: by default 10,000, or all of a longer recording.
    dt : float, optional
        The time step; by default the process's.
    **run_steps_kwargs
        For ``process.run_steps``.
    """

    sys = Parameter("sys")
    process = Parameter("process")
    n_steps = IntParam("n_steps", low=1)
    dt = NumberParam("dt", low=0, low_open=True)
    run_steps_kwargs = DictParam("run_steps_kwargs")

    def __init__(
        self,
        sys: Any,
        process: Process,
        n_steps: int | None = None,
        dt: float | None = None,
        **run_steps_kwargs: Any,
    ) -> None:
        super().__init__()
        if not isinstance(process, Process):
            raise ValidationError(
                f"must be a nengo.Process, got {process!r}", attr="process", obj=self
            )
        self.sys = LinearSystem(sys)
        self.process = process
        self.dt = positive("dt", process.default_dt if dt is None else dt)
        recorded = round((recorded_time(process) or 0) / self.dt)
        self.n_steps = max(STEPS, recorded) if n_steps is None else n_steps
        if self.n_steps < recorded:
            warn(f"n_steps: {n_steps} fits only the start of a process of {recorded} steps")
        self.run_steps_kwargs = run_steps_kwargs

    def _response(self, d: int | None, rng: Any) -> np.ndarray:
        if (d or 1) != self.sys.size_out:
            raise ValidationError(
                f"has {self.sys.size_out} outputs for {d} dimensions; for its state, pass sys.X",
                attr="sys",
                obj=self,
            )
        return self.sys.filt(self._input(rng), dt=self.dt).reshape(self.n_steps, -1)

    def _input(self, rng: Any) -> np.ndarray:
        inputs, recording = self.sys.size_in, isinstance(self.process, PresentInput)
        if recording and self.process.default_size_out != inputs:
            raise ValidationError(
                f"has {self.process.default_size_out} values a step, for {inputs} inputs; a "
                "recording has a row for each step",
                attr="process",
            )
        fitted = f"the {self.n_steps} steps that are fitted; set n_steps to its length"
        try:
            u = self.process.run_steps(self.n_steps, inputs, self.dt, rng, **self.run_steps_kwargs)
        except (IndexError, StopIteration) as error:
            raise ValidationError(f"ends before {fitted}", attr="process") from error
        if len(bad := np.nonzero(~np.isfinite(u))[0]):
            raise ValidationError(f"is NaN or infinite at step {bad[0]}", attr="process")
        changes = np.nonzero(np.diff(u, axis=0))[0]
        if recorded_time(self.process) is None and len(changes) > 1 and changes[-1] < len(u) / 2:
            warn(f"process: stays constant after step {changes[-1] + 1} of {fitted}")
        if isinstance(self.process, Callable):
            self._look_ahead(self.process, abs(u).max())
        return u

    def _look_ahead(self, process: Callable, peak: float) -> None:
        """Warn if a function of time grows after the fitted steps. Its length is not known."""
        with suppress(LookupError, StopIteration, ValueError):  # past the end of its data
            for t in self.dt * np.geomspace(self.n_steps, 30 * self.n_steps, 1000).round():
                if np.abs(process.func(t)).max() > 2 * peak:
                    return warn(
                        f"process: at {t:g} s it is more than twice as large as in the "
                        f"{self.n_steps} steps that are fitted; set n_steps to its length"
                    )

    def sample(self, num: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """Draw `num` time steps of the response, without replacement if it is long enough."""
        rng = random_state(rng)
        points = self._response(d, rng)[rng.choice(self.n_steps, num, replace=num > self.n_steps)]
        return points[:, 0] if d is None else points


class Encoders(EvalPoints):
    """Encoders along the axes, scaled so that a system's typical response fills the neurons' range.

    Each encoder is plus or minus one axis, divided by the peak of the response along that axis.
    The arguments are those of `EvalPoints`. Give the ensemble ``normalize_encoders=False``, or
    Nengo discards the scaling.
    """

    def sample(self, num: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """`num` encoders, each along a random axis."""
        rng = random_state(rng)
        peaks = abs(self._response(d, rng)).max(axis=0)
        if not peaks.all():
            raise ValidationError("leaves a dimension at zero throughout", attr="process", obj=self)
        axes = np.vstack([np.diag(1 / peaks), np.diag(-1 / peaks)])
        encoders = axes[rng.randint(len(axes), size=num)]
        return encoders[:, 0] if d is None else encoders
