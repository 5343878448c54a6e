"""Discretising a state-space model, and stepping it with the timing that Nengo expects."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.compiled.native import Library
from spikedyn.signal.forms.statespace import StateSpace, even_scales, rescaled, state_space
from spikedyn.utils.checks import finite


def _find(name: str) -> Any:
    from spikedyn.signal.stepping.kernels import filtering  # Numba is slow to import

    return getattr(filtering, name)


_KERNELS = Library([Path(__file__).parent / "kernels" / "filtering.py"], _find)


def discretize(
    model: StateSpace, dt: float, method: str = "zoh", alpha: float | None = None
) -> StateSpace:
    """Discretise a continuous model at time step `dt`, keeping its state's coordinates."""
    if not len(model.A):
        return model
    scales = even_scales(model.A)  # a companion matrix's entries can span the range of a float
    A, B, C, D = even = rescaled(model, scales)
    if method == "zoh":
        order, size = len(A), abs(B).max(initial=0) or 1.0
        rates = np.zeros((order + B.shape[1],) * 2)
        rates[:order, :order], rates[:order, order:] = A * dt, B / size * dt
        held = scipy.linalg.expm(rates)[:order]
        stepped = StateSpace(held[:, :order], held[:, order:] * size, C, D)
    else:
        stepped = StateSpace(*scipy.signal.cont2discrete(tuple(even), dt, method, alpha)[:4])
    return state_space(*rescaled(stepped, 1 / scales))


def _drops_a_step(model: StateSpace) -> bool:
    return model.D.size == 1 and not model.D.any()


def advanced(model: StateSpace) -> StateSpace:
    """A discrete model whose output comes a step sooner, unless it has a passthrough."""
    A, B, C, D = model
    return model if D.any() else StateSpace(A, B, C @ A, C @ B)


def update_matrix(model: StateSpace) -> np.ndarray:
    """The matrix that takes ``[x; u]`` to ``[x; y]`` in one of `Stepper`'s steps."""
    A, B, C, D = advanced(model) if _drops_a_step(model) else model
    return np.block([[A, B], [C, D]])


def run_filter(update: np.ndarray, X: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Apply ``[x; y[t]] = update @ [x; u[t]]`` at each step t, in each channel, and return y.

    `X` has a row of state for each channel, and is advanced in place. The axes of `u` and of the
    result are time, channel, and input or output.
    """
    (steps, channels, inputs), order = u.shape, X.shape[1]
    y, room = np.empty((steps, channels, len(update) - order)), np.empty(len(update))
    columns, u = (np.ascontiguousarray(array, dtype=float) for array in (update.T, u))
    _KERNELS.call("run_filter", steps, channels, order, inputs, y.shape[2], columns, X, u, y, room)
    return y


class Stepper(NamedTuple):
    """A pure delay of `lag` steps, kept in a ring buffer, followed by a discrete `model`.

    As in Nengo, a model of one input and output without passthrough is read after its update.
    That drops one step of delay, which the simulator puts back by handing a synapse's output on
    a step later. Any other model is read before its update, as in nengolib.
    """

    lag: int
    model: StateSpace

    def _channels(self, shape_in: tuple[int, ...], shape_out: tuple[int, ...]) -> tuple[int, ...]:
        """A one-input, one-output system filters each element separately."""
        outputs, inputs = self.model.D.shape
        if (outputs, inputs) == (1, 1) and shape_in == shape_out:
            return shape_in
        if (shape_in, shape_out) != ((inputs,), (outputs,)):
            raise ValidationError(
                f"has {inputs} inputs and {outputs} outputs, so cannot map shape {shape_in} "
                f"to {shape_out}",
                attr="sys",
            )
        return ()

    def state(
        self, shape_in: tuple[int, ...], shape_out: tuple[int, ...], y0: Any
    ) -> dict[str, np.ndarray]:
        """The initial state, in which the system is at rest and its output is `y0`."""
        A, B, C, D = self.model
        channels = self._channels(shape_in, shape_out)
        state = {"X": np.zeros((len(A), *channels))}
        if self.lag:
            state |= {"past": np.zeros((self.lag, *channels)), "head": np.zeros(1)}
        if y0 is not None and np.any(y0):
            y0 = finite("y0", y0)
            settled = np.linalg.lstsq(np.eye(len(A)) - A, B)[0]
            gain = C @ settled + D
            if (
                gain.size > 1
                or abs(gain.item()) < 1e-8
                or not np.allclose(A @ settled + B, settled)
            ):
                raise ValidationError(
                    "must be 0 unless there is one finite, non-zero DC gain", attr="y0"
                )
            u0 = np.broadcast_to(y0, channels) / gain.item()
            state["X"][...] = np.multiply.outer(settled[:, 0], u0)
            if self.lag:
                state["past"][...] = u0
        return state

    def step_function(
        self, shape_out: tuple[int, ...], state: Mapping[str, np.ndarray]
    ) -> Callable[[float, np.ndarray], np.ndarray]:
        """A function for Nengo's simulator that advances `state` in place."""
        A, B, C, D = self.model
        X = state["X"].reshape(len(A), int(np.prod(state["X"].shape[1:])))
        early = _drops_a_step(self.model)

        def step(t: float, u: np.ndarray) -> np.ndarray:
            finite("u", u, "it would spoil the filter's state from this step on")
            if self.lag:
                head = int(state["head"][0])
                u, state["past"][head] = state["past"][head].copy(), u
                state["head"][0] = (head + 1) % self.lag
            u = np.reshape(u, (B.shape[1], -1))
            before = None if early else C @ X + D @ u
            X[...] = A @ X + B @ u
            return (C @ X if before is None else before).reshape(shape_out)

        return step

    def filter(self, u: np.ndarray, y0: Any, backwards_too: bool) -> np.ndarray:
        """Filter an array whose first axis is time."""
        outputs, inputs = self.model.D.shape
        shape_in = u.shape[1:] or (1,)
        shape_out = shape_in if outputs == inputs == 1 else (outputs,)
        state = self.state(shape_in, shape_out, y0)
        channels = int(np.prod(state["X"].shape[1:]))
        X = np.ascontiguousarray(state["X"].reshape(len(self.model.A), channels).T)
        past = state.get("past", np.zeros(0)).reshape(self.lag, channels, inputs)
        y = u.reshape(len(u), channels, inputs)
        for _ in range(2 if backwards_too else 1):
            if self.lag:
                y, past = np.split(np.concatenate([past, y]), [len(y)])
            y = run_filter(update_matrix(self.model), X, y)[:: -1 if backwards_too else 1]
        flat = outputs == 1 and (u.ndim == 1 or inputs > 1)
        return y.reshape(len(u)) if flat else y.reshape(len(u), *shape_out)
