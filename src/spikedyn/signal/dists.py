"""Evaluation points and encoders that fit a system's response to a typical input."""

from typing import Any

import numpy as np
from nengo import Process
from nengo.dists import Distribution
from nengo.exceptions import ValidationError
from nengo.params import DictParam, IntParam, NumberParam, Parameter

from spikedyn.signal.system import LinearSystem


class EvalPoints(Distribution):
    """Points drawn from a system's response to a process.

    Parameters
    ----------
    sys : LinearSystem
        Its output is what the ensemble represents, so it is often ``system.X``.
    process : nengo.Process
        A typical input.
    n_steps : int, optional
        The length of the response.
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
        n_steps: int = 10000,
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
        self.n_steps = n_steps
        self.dt = process.default_dt if dt is None else dt
        self.run_steps_kwargs = run_steps_kwargs

    def _response(self, d: int | None, rng: Any) -> np.ndarray:
        if (d or 1) != self.sys.size_out:
            raise ValidationError(
                f"has {self.sys.size_out} outputs for {d} dimensions; for its state, pass sys.X",
                attr="sys",
                obj=self,
            )
        u = self.process.run_steps(
            self.n_steps, d=self.sys.size_in, dt=self.dt, rng=rng, **self.run_steps_kwargs
        )
        return self.sys.filt(u, dt=self.dt).reshape(self.n_steps, -1)

    def sample(self, num: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """`num` moments of the response, all different if it is long enough."""
        points = self._response(d, rng)[rng.choice(self.n_steps, num, replace=num > self.n_steps)]
        return points[:, 0] if d is None else points


class Encoders(EvalPoints):
    """± each axis, divided by the response's peak along it. The arguments are `EvalPoints`'s.

    Give the ensemble ``normalize_encoders=False``, or the lengths are lost.
    """

    def sample(self, num: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """`num` encoders, each along a random axis."""
        peaks = abs(self._response(d, rng)).max(axis=0)
        if not peaks.all():
            raise ValidationError("leaves a dimension at zero throughout", attr="process", obj=self)
        axes = np.vstack([np.diag(1 / peaks), np.diag(-1 / peaks)])
        encoders = axes[rng.randint(len(axes), size=num)]
        return encoders[:, 0] if d is None else encoders
