"""`Simulator`: Nengo's, with a compiled time loop."""

import operator
import warnings
from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.operator import Operator
from nengo.exceptions import SimulatorClosed
from nengo.utils.progress import Progress, ProgressTracker

from spikedyn.engine.program import Program
from spikedyn.engine.table import Unsupported


class NotCompiledWarning(UserWarning):
    """Part of a model runs through Nengo's own code: correctly, but more slowly."""


class Simulator(nengo.Simulator):
    """A drop-in replacement for `nengo.Simulator`, whose time loop is compiled.

    Nengo builds the model, and seeds give the same neurons, noise and spikes as they do there.
    What cannot be compiled runs through Nengo's code, with one `NotCompiledWarning`.

    The arguments are `nengo.Simulator`'s. `optimize` has no effect, since merging operators
    would only make the order of sums vary between processes.
    """

    def __init__(
        self,
        network: nengo.Network | None,
        dt: float = 0.001,
        seed: int | None = None,
        model: Model | None = None,
        progress_bar: Any = True,
        optimize: bool = True,
    ) -> None:
        self._program: Program | None = None
        super().__init__(network, dt, seed, model, progress_bar, optimize=False)
        try:
            self._program = Program(self.model, self._step_order, self.signals)
            uncompiled = list(dict.fromkeys(map(self._describe, self._program.uncompiled)))
        except Unsupported:
            uncompiled = ["this model, whose time or probed signals are not arrays of float64"]
        self._ready = True
        self.reset()
        if uncompiled:
            more = f" and {len(uncompiled) - 5} more" if len(uncompiled) > 5 else ""
            message = (
                f"Not compiled, and run through Nengo instead: {'; '.join(uncompiled[:5])}{more}"
            )
            warnings.warn(message, NotCompiledWarning, stacklevel=2)

    def _describe(self, op: Operator) -> str:
        """The operator by the first object of the model that owns a signal of it."""
        what = getattr(op, "neurons", None) or getattr(op, "process", None) or type(op).__name__
        what = "Python function" if hasattr(op, "fn") else what
        for signal in (*op.sets, *op.updates, *op.incs, *op.reads):
            for owner, named in self.model.sig.items():
                if isinstance(owner, nengo.base.NengoObject | nengo.ensemble.Neurons) and any(
                    signal is own for own in named.values()
                ):
                    return f"{owner} ({what})"
        return str(op)

    def reset(self, seed: int | None = None) -> None:
        """Return to time 0, with a new `seed` for the processes if one is given."""
        if self.closed:
            raise SimulatorClosed("Cannot reset closed Simulator.")
        if seed is not None:
            self.seed = seed
        if not hasattr(self, "_ready"):  # Nengo's constructor calls this before we have compiled
            return
        if self._program is None:
            return super().reset()
        for signal in self.signals:
            self.signals.reset(signal)
        self.rng = np.random.RandomState(self.seed)
        self._program.reset(self.rng)
        self.clear_probes()
        self._probe_step_time()

    def step(self) -> None:
        """Advance by one step. `run_steps` is much faster for many."""
        self._advance(1, lambda steps: None)

    def run_steps(self, steps: int, progress_bar: Any = None) -> None:
        """Advance by `steps` steps, showing `progress_bar` or else the simulator's."""
        bar = self.progress_bar if progress_bar is None else progress_bar
        with ProgressTracker(bar, Progress("Simulating", "Simulation", steps)) as tracker:
            self._advance(operator.index(steps), tracker.total_progress.step)

    def _advance(self, steps: int, advanced: Callable[[int], None]) -> None:
        if self.closed:
            raise SimulatorClosed("Simulator cannot run because it is closed.")
        if self._program is None:
            for _ in range(steps):
                super().step()
                advanced(1)
            return
        try:
            self._program.run(steps, advanced)
        finally:
            self._probe_step_time()

    def close(self) -> None:
        """Free the model's memory. Probed data stays."""
        super().close()
        self._program = None
