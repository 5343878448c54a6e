"""A bank of different linear filters, stepped together."""

import sys
from collections.abc import Callable, Iterator
from copy import copy
from typing import Any

import numpy as np
import scipy
from nengo import Node
from nengo.builder import Builder, Model
from nengo.builder.processes import build_process
from nengo.exceptions import ValidationError
from nengo.params import BoolParam, IntParam, NumberParam, Parameter
from nengo.synapses import LinearFilter, Synapse
from numpy.typing import ArrayLike

from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.signal.stepping import advanced, discretize
from spikedyn.signal.stepping.passthrough import on_time
from spikedyn.synapses.mapping import as_synapse
from spikedyn.utils.checks import finite, positive, same_step


class _OutputSize(IntParam):
    """The bank's output size. A node that asks for it gets the size that suits its own input."""

    def __get__(self, bank: Any, owner: Any) -> Any:
        size = super().__get__(bank, owner)
        if bank is None or bank.elementwise:
            return size
        asking = sys._getframe(1).f_locals.get("node")  # Nengo offers no other way to know
        return size * (asking.size_in or 1) if isinstance(asking, Node) else size


class HeteroSynapse(Synapse):
    """A bank of filters, for use as a `nengo.Node`'s output or, if `elementwise`, as a synapse.

    Either way, each filter's output is on time. The exception is a filter with a passthrough in
    a synapse that closes a loop: it is one step late, with a warning.

    Parameters
    ----------
    systems : linear filter, or list of them
        Each has one input and one output. A number is a lowpass's time constant.
    dt : float, optional
        If given, the only time step at which the bank may run.
    elementwise : bool, optional
        Give filter `i` element `i` of the input. Otherwise each filter gets every element, and
        the output holds the first filter's results first.
    method : str, optional
        As for `cont2discrete`.

    Attributes
    ----------
    size_in, size_out : int
        `size_out` is the number of filters. `size_in` is the same if `elementwise`, or else 1.
    A, B, C, D : ndarray
        The bank as one discrete system of those sizes.
    """

    systems = Parameter("systems")
    dt = NumberParam("dt", low=0, low_open=True, optional=True)
    elementwise = BoolParam("elementwise")
    method = Parameter("method")
    default_size_out = _OutputSize("default_size_out", low=0)

    def __init__(
        self, systems: Any, dt: float | None = None, elementwise: bool = False, method: str = "zoh"
    ) -> None:
        several = isinstance(systems, list | np.ndarray | Iterator) or (
            isinstance(systems, tuple) and any(isinstance(part, LinearFilter) for part in systems)
        )
        bank = list(map(as_synapse, systems if several else [systems]))
        if not bank or not all(system.is_SISO for system in bank):
            raise ValidationError("must be filters of one input and one output", attr="systems")
        dt = None if dt is None else positive("dt", dt)
        super().__init__(len(bank) if elementwise else 1, len(bank), default_dt=dt or 0.001)
        self.systems, self.dt, self.elementwise, self.method = bank, dt, elementwise, method
        self._called: Callable[[float, np.ndarray], np.ndarray] | None = None

    __eq__, __hash__ = object.__eq__, object.__hash__  # comparing every filter would be slow
    _is_synapse = False  # if so, Nengo hands the output on a step late, so it is read a step early

    _can_be_immediate = property(lambda self: any(h.has_passthrough for h in self.systems))

    size_in = property(lambda self: self.default_size_in)
    size_out = property(lambda self: len(self.systems))
    A = property(lambda self: self._joined(0))
    B = property(lambda self: self._joined(1))
    C = property(lambda self: self._joined(2))
    D = property(lambda self: self._joined(3))

    def _joined(self, part: int) -> np.ndarray:
        blocks = [model[part] for model in self._models(self.default_dt)]
        shared_input = part % 2 and not self.elementwise
        return np.vstack(blocks) if shared_input else scipy.linalg.block_diag(*blocks)

    def _models(self, dt: float) -> Iterator[StateSpace]:
        for system in self.systems:
            same_step("A discrete filter", system.dt, dt)
            model = system._twin.model if system._twin else system.ss
            yield discretize(model, dt, self.method) if system.analog else model

    def to_vector(self, y: ArrayLike) -> np.ndarray:
        """A matrix with a row for each filter, as the bank's output."""
        return np.ravel(y)

    def from_vector(self, x: ArrayLike) -> np.ndarray:
        """The bank's output, as a matrix with a row for each filter."""
        return np.reshape(x, (len(self.systems), -1))

    def __call__(self, t: float, u: ArrayLike) -> np.ndarray:
        """Take one step of `dt` outside a simulator. These calls have a state of their own."""
        u = np.atleast_1d(finite("u", u))
        if self._called is None or len(u) != self._called_size:
            shapes = u.shape, (self.size_out * (1 if self.elementwise else len(u)),)
            state = self.make_state(*shapes, self.default_dt)
            self._called = self.make_step(*shapes, self.default_dt, None, state)
            self._called_size: int = len(u)
        return self._called(t, u)

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_called": None}

    def _wiring(self, size_in: int, size_out: int, dt: float) -> tuple[np.ndarray, np.ndarray]:
        """Each output's input element, and its ``[[A, B], [C, D]]`` along the last axis."""
        if self.dt is not None and not np.isclose(dt, self.dt, atol=0):
            raise ValidationError(f"is {self.dt}, and the simulator's {dt}", attr="dt", obj=self)
        count = len(self.systems)
        each = 1 if self.elementwise else size_in
        if size_out != count * each or (self.elementwise and size_in != count):
            raise ValidationError(
                f"{count} filters cannot map size {size_in} to size {size_out}", attr="systems"
            )
        size = max(map(len, self.systems)) + 1
        matrices = np.zeros((size, size, count))
        for i, model in enumerate(self._models(dt)):
            A, B, C, D = advanced(model) if self._is_synapse else model
            matrices[-len(A) - 1 :, -len(A) - 1 :, i] = np.block([[A, B], [C, D]])
        return np.arange(size_out) % size_in, matrices.repeat(each, axis=2)

    def make_state(
        self,
        shape_in: tuple[int, ...],
        shape_out: tuple[int, ...],
        dt: float,
        dtype: Any = None,
        y0: Any = 0,
    ) -> dict[str, np.ndarray]:
        """The initial state, for Nengo's builder."""
        if y0 is not None and np.any(y0):
            raise ValidationError("must be 0", attr="y0", obj=self)
        return {"X": np.zeros((max(map(len, self.systems)), *shape_out))}

    def make_step(
        self, shape_in: tuple[int, ...], shape_out: tuple[int, ...], dt: float, rng: Any, state: Any
    ) -> Callable[[float, np.ndarray], np.ndarray]:
        """The step function, for Nengo's simulator."""
        sources, matrices = self._wiring(shape_in[0], shape_out[0], dt)

        def step(t: float, u: np.ndarray) -> np.ndarray:
            finite("u", u, "it would spoil the filters' state from this step on")
            after = np.einsum("ijc,jc->ic", matrices, np.vstack([state["X"], u[sources]]))
            state["X"][...] = after[:-1]
            return after[-1]

        return step


@Builder.register(HeteroSynapse)
def _build(
    model: Model, bank: HeteroSynapse, sig_in: Any = None, sig_out: Any = None, mode: str = "set"
) -> Any:
    if mode == "update" and bank._can_be_immediate and on_time(model, bank):
        mode = "set"
    if mode == "update":
        bank = copy(bank)
        bank._is_synapse = True
    return build_process(model, bank, sig_in, sig_out, mode)
