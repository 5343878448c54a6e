"""A bank of different linear filters, stepped together."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.processes import build_process
from nengo.exceptions import ValidationError
from nengo.params import BoolParam, NumberParam, Parameter
from nengo.synapses import Synapse

from spikedyn.signal import LinearSystem, cont2discrete
from spikedyn.signal.stepping import advanced
from spikedyn.synapses.mapping import as_synapse


class HeteroSynapse(Synapse):
    """Many filters at once: the output of a `nengo.Node` or, if `elementwise`, a synapse.

    Either way, a filter without passthrough has the timing that it has as a synapse of its own.

    Parameters
    ----------
    systems : linear filter, or list of them
        Each has one input and one output. A number is a lowpass's time constant.
    dt : float, optional
        If given, the only time step at which the bank may run.
    elementwise : bool, optional
        Give filter `i` element `i` of the input. Otherwise each filter gets every element, and
        the output holds the first filter's results first; a node with several inputs must then
        be given ``size_out``.
    method : str, optional
        As for `cont2discrete`.
    """

    systems = Parameter("systems")
    dt = NumberParam("dt", low=0, low_open=True, optional=True)
    elementwise = BoolParam("elementwise")
    method = Parameter("method")

    def __init__(
        self, systems: Any, dt: float | None = None, elementwise: bool = False, method: str = "zoh"
    ) -> None:
        bank = tuple(
            map(as_synapse, systems if isinstance(systems, list | np.ndarray) else [systems])
        )
        if not bank or not all(system.is_SISO for system in bank):
            raise ValidationError("must be filters of one input and one output", attr="systems")
        super().__init__(len(bank) if elementwise else 1, len(bank), default_dt=dt or 0.001)
        self.systems, self.dt, self.elementwise, self.method = bank, dt, elementwise, method

    __eq__, __hash__ = object.__eq__, object.__hash__  # comparing every filter would be slow
    _is_synapse = False  # if so, Nengo hands the output on a step late, so it is read a step early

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
        for i, system in enumerate(self.systems):
            stepped: LinearSystem = (
                cont2discrete(system, dt, self.method) if system.analog else system
            )
            A, B, C, D = advanced(stepped.ss) if self._is_synapse else stepped.ss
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
            after = np.einsum("ijc,jc->ic", matrices, np.vstack([state["X"], u[sources]]))
            state["X"][...] = after[:-1]
            return after[-1]

        return step


@Builder.register(HeteroSynapse)
def _build(
    model: Model, bank: HeteroSynapse, sig_in: Any = None, sig_out: Any = None, mode: str = "set"
) -> Any:
    if mode == "update":
        bank = copy(bank)
        bank._is_synapse = True
    return build_process(model, bank, sig_in, sig_out, mode)
