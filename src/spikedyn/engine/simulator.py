"""`Simulator`: Nengo's, with a compiled time loop."""

import operator
import signal
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import MappingProxyType, SimpleNamespace
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.operator import Operator
from nengo.exceptions import SimulatorClosed
from nengo.utils.progress import Progress

from spikedyn.engine import ordering
from spikedyn.engine.building.builder import quickly
from spikedyn.engine.divergence import listed, owners
from spikedyn.engine.lowering.nodes import is_input
from spikedyn.engine.memory import Signals
from spikedyn.engine.origins import origin, overridden, with_names
from spikedyn.engine.program import Program
from spikedyn.engine.progress import ProgressTracker
from spikedyn.engine.recording import Data, Recording
from spikedyn.utils.checks import integer

_BLOCK_SECONDS = 0.05  # short enough for the progress bar and for Ctrl-C
_BLOCK_STEPS = 256  # divergence is looked for after each block
_HOOKS = ("step", "_probe", "_probe_step_time")
_NENGOS = tuple(f"nengo:Simulator.{name}" for name in _HOOKS)


class NotCompiledWarning(UserWarning):
    """Part of a model runs in Python: correctly, but more slowly."""


class Simulator(nengo.Simulator):
    """A drop-in replacement for `nengo.Simulator`, with a quick build and a compiled time loop.

    Nengo's rules build the model, and seeds give the same neurons, noise and spikes as in Nengo.
    What cannot be compiled runs in Python, with one `NotCompiledWarning`.

    Parameters
    ----------
    network, dt, seed, model, progress_bar
        As for `nengo.Simulator`.
    optimize : bool
        Whether ensembles of a neuron type that stays in Python may be stepped together. Unlike
        Nengo's optimizer, this is the same in every process.
    threads : int
        The most threads that share the solves and the steps of a large model. The results do not
        depend on it.
    """

    signals: Any
    _program: Program | None = None
    _unpickled: Any = MappingProxyType({})

    def __init__(
        self,
        network: nengo.Network | None,
        dt: float = 0.001,
        seed: int | None = None,
        model: Model | None = None,
        progress_bar: Any = True,
        optimize: bool = True,
        threads: int = 1,
    ) -> None:
        self.closed = True
        self.threads = integer("threads", self._unpickled.get("threads", threads))
        self._recorded = Recording()
        self._merge = self._unpickled.get("optimize", optimize)
        if model is None:
            cache = nengo.simulator.get_default_decoder_cache()
            model = Model(dt=float(dt), label=f"{network}, dt={dt:f}", decoder_cache=cache)
        self._compiles = model.time.dtype == np.float64
        initialize = with_names(
            super().__init__,
            operator_dependency_graph=ordering.operator_dependency_graph,
            toposort=ordering.toposort,
            ProgressTracker=ProgressTracker,
        )
        with quickly(model, self.threads):
            initialize(network, dt, seed, model, progress_bar, optimize and not self._compiles)
        self.optimize, self.data = optimize, Data(self._sim_data)
        if self._compiles:
            self.data.on_look = partial(_see_weights, model, weakref.ref(self.signals))
        if uncompiled := self._uncompiled():
            message = f"Not compiled, and run through Nengo instead: {uncompiled}"
            warnings.warn(message, NotCompiledWarning, stacklevel=2)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"threads": self.threads}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Nengo withholds these from the constructor.
        self._unpickled = {"optimize": state["optimize"], "threads": state.get("threads", 1)}
        super().__setstate__(state)

    def _uncompiled(self) -> str:
        if self._program is None:
            return "this model, whose signals are not of float64"
        ops = [op for op in self._program.in_python if not is_input(op)]
        owner = owners(self.model) if ops else {}
        return listed(_describe(op, owner) for op in ops)

    # Nengo's `n_steps` and `time` read these, which the compiled loop advances.
    _n_steps = property(lambda s: s._recorded.step.item(), lambda s, n: s._recorded.step.fill(n))
    _time = property(lambda s: s._recorded.time.item(), lambda s, t: s._recorded.time.fill(t))

    def reset(self, seed: int | None = None) -> None:
        """Return to time 0, with a new `seed` for the processes if one is given."""
        if self.closed or not self._compiles:
            return super().reset(seed)
        if not isinstance(self.signals, Signals):
            self.signals = Signals(self.signals)
        order: list[Operator] = self._step_order  # type: ignore[has-type]

        def make_step(signals: Signals, dt: float, rng: Any) -> Callable[[], None]:
            signals.on_look = lambda signal: None
            program = Program(self.model, order, self.dg, signals, rng, self._merge, self.threads)
            self._stop()
            self._program, signals.on_look = program, program.see
            return program.step

        # To Nengo's `reset` and `step`, the whole model is one operator.
        self._step_order = [SimpleNamespace(make_step=make_step)]
        try:
            super().reset(seed)
        finally:
            self._step_order = order

    def clear_probes(self) -> None:
        """Forget the probed data. Arrays already taken from `data` stay as they are."""
        super().clear_probes()
        self._recorded.take(self._sim_data)

    def step(self) -> None:
        """Advance by one step. `run_steps` is faster for many."""
        program = self._program
        methods = super().step, self._probe, self._probe_step_time
        if program and self._steps == [program.step] and tuple(map(origin, methods)) == _NENGOS:
            program.open(thorough=False)
            if program.take_probes(self._recorded):
                program.run(1, 1)
                return
        super().step()

    def run_steps(self, steps: int, progress_bar: Any = None) -> None:
        """Advance by `steps` steps, showing `progress_bar` or else the simulator's."""
        if steps in (1, 2) or self._must_step() or not self._open():  # too few to repay a set-up
            stepwise = with_names(super().run_steps, ProgressTracker=ProgressTracker)
            return stepwise(steps, progress_bar)
        bar = self.progress_bar if progress_bar is None else progress_bar
        tracker = ProgressTracker(bar, Progress("Simulating", "Simulation", steps))
        left, block, program = operator.index(steps), 16, self._program
        with tracker, _interrupts_deferred(self._stop) as deliver:
            while left > 0:
                if self._program is not program:  # a node has reset or closed the simulator
                    self._open()
                if (program := self._program) is None:
                    raise SimulatorClosed("Simulator cannot run because it is closed.")
                started = time.perf_counter()
                taken = program.run(min(block, left), left)
                tracker.total_progress.step(taken)
                left -= taken
                deliver()
                if time.perf_counter() - started < _BLOCK_SECONDS / 4:
                    block = min(4 * block, _BLOCK_STEPS)

    def _must_step(self) -> bool:
        """Whether a subclass, a mixin or a patch expects to be called at every step."""
        below = origin(super().run_steps) != "nengo:Simulator.run_steps"
        added = self._program is None or self._steps != [self._program.step]
        return below or added or any(overridden(self, name) for name in _HOOKS)

    def _open(self) -> bool:
        if self._program is None:
            return False
        self._program.open()
        return self._program.take_probes(self._recorded)

    def _stop(self) -> None:
        if self._program:
            self._program.stop()

    def close(self) -> None:
        """Free the model's memory. Probed data stays."""
        self._stop()
        super().close()
        self._program = None
        self._steps: list[Callable[[], None]] = []


def _see_weights(model: Model, signals: Callable[[], Signals | None], obj: Any) -> None:
    """Take note that the user has the weights of `obj`, unless the simulator is closed."""
    if (weights := model.sig.get(obj, {}).get("weights")) and (alive := signals()):
        alive.see(weights)


def _describe(op: Operator, owner: dict[Any, object]) -> str:
    """The operator by the first object of the model that owns a signal of it."""
    what = getattr(op, "neurons", None) or getattr(op, "process", None) or type(op).__name__
    what = "Python function" if hasattr(op, "fn") else what
    owned = [owner[x] for x in (*op.sets, *op.updates, *op.incs, *op.reads) if x in owner]
    return f"{owned[0]} ({what})" if owned else str(op)


@contextmanager
def _interrupts_deferred(stop: Callable[[], None]) -> Iterator[Callable[[], None]]:
    """Have Ctrl-C `stop` the run between steps, and give the function that then delivers it.

    A second Ctrl-C is delivered at once, in case a node never returns.
    """
    handler: Any = signal.getsignal(signal.SIGINT)
    pending: list[tuple[int, Any]] = []

    def deliver() -> None:
        if pending:
            handler(*pending.pop())

    def defer(number: int, frame: Any) -> None:
        deliver()
        pending.append((number, frame))
        stop()

    if callable(handler) and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, defer)
    try:
        yield deliver
    finally:
        if signal.getsignal(signal.SIGINT) is defer:
            signal.signal(signal.SIGINT, handler)
        deliver()
