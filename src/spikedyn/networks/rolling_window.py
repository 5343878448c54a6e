"""The Delay Network: functions of the last theta seconds of an input (thesis 6.1.4)."""

from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from nengo.params import Default
from nengo.processes import Piecewise, WhiteSignal
from nengo.solvers import LstsqL2, Solver
from nengo.utils.stdlib import checked_call
from numpy.typing import ArrayLike

from spikedyn.networks.linear import LinearNetwork
from spikedyn.signal import AbstractRealizer, Balanced, Encoders, EvalPoints
from spikedyn.signal.dists import STEPS
from spikedyn.signal.processes import recorded_time
from spikedyn.synapses import LegendreDelay, PadeDelay, legendre_basis, pade_basis
from spikedyn.utils.checks import integer, warn

t_default = np.linspace(0, 1, 1000)
"""Points of the window, as shares of theta into the past."""
t_default.setflags(write=False)


def _oldest(window: np.ndarray) -> Any:
    return window[-1]


def _fitted_steps(process: nengo.Process, theta: float, dt: float) -> int:
    """The number of steps of `process` that are needed to show the state's whole range."""
    recorded = recorded_time(process)
    if isinstance(process, Piecewise):
        return round(((recorded or 0) + 2 * theta) / dt) + 1  # its last step has to pass through
    if recorded is not None:
        if recorded >= 3 * theta:  # play it once, because the jump back to its start is not typical
            return round(recorded / dt)
        warn(
            f"process: lasts {recorded:g} s, too little to fit a window of {theta:g} s, so it is "
            "repeated; give a recording of at least 3 theta"
        )
    cycles = min(process.period, 20 / process.high) if isinstance(process, WhiteSignal) else 0
    return max(STEPS, round(max(10 * theta, cycles) / dt))


class RollingWindow(LinearNetwork):
    """One ensemble that holds a window of its input's past. `output` is the input, delayed.

    Parameters
    ----------
    theta : float
        The window's length, in seconds.
    n_neurons : int
    process : nengo.Process or None
        A typical input, to which the encoders and evaluation points are fitted. With None they
        are Nengo's defaults, which is usually less accurate.
    dimensions : int, optional
        The order. At 6, frequencies up to ``1 / theta`` are delayed to within 1%.
    input_synapse : optional
        The default is `synapse`. With any other filter, the output is not the delayed input.
    synapse, dt, realizer
        As for `LinearNetwork`. Set `dt` if the simulator's is not 1 ms.
    solver : nengo.solvers.Solver, optional
        For the state's decoders, and those of `add_output`.
    legendre : bool, optional
        Start from `LegendreDelay`'s coordinates rather than `PadeDelay`'s.
    n_steps : int, optional
        How much of `process` to fit. By default, all of a recording (`PresentInput` or
        `Piecewise`); otherwise 10,000 steps, or more for a long window or a slow `WhiteSignal`.
    **kwargs
        For `LinearNetwork`, and from there for the ensemble.

    Attributes
    ----------
    state : nengo.Ensemble
    """

    def __init__(
        self,
        theta: float,
        n_neurons: int,
        process: nengo.Process | None,
        dimensions: int = 6,
        synapse: Any = 0.1,
        input_synapse: Any = Default,
        dt: float | None = 0.001,
        realizer: AbstractRealizer = Balanced(),
        solver: Solver = LstsqL2(reg=1e-3),
        legendre: bool = False,
        n_steps: int | None = None,
        **kwargs: Any,
    ) -> None:
        if not isinstance(process, nengo.Process | None):
            raise ValidationError(
                f"must be a nengo.Process or None, got {process!r}", attr="process"
            )
        self.theta, self.process, self.legendre, self.solver = theta, process, legendre, solver
        self.dimensions = integer("dimensions", dimensions)
        self.n_steps = None if n_steps is None else integer("n_steps", n_steps)
        super().__init__(
            (LegendreDelay if legendre else PadeDelay)(theta, dimensions),
            integer("n_neurons", n_neurons),
            synapse,
            dt,
            input_synapse=synapse if input_synapse is Default else input_synapse,
            realizer=realizer,
            solver=solver,
            **kwargs,
        )

    def _represent(self, solver: Any, ens_kwargs: dict[str, Any]) -> tuple[Any, Any, Any]:
        if self.process is not None:
            dt = self.dt or self.process.default_dt
            self.n_steps = self.n_steps or _fitted_steps(self.process, self.theta, dt)
            response = self.realization.X, self.process, self.n_steps, dt
            ens_kwargs = {
                "eval_points": EvalPoints(*response),
                "encoders": Encoders(*response),
                "normalize_encoders": False,
                **ens_kwargs,
            }
        state = nengo.Ensemble(
            self.n_neurons_per_ensemble, self.dimensions, label="state", **ens_kwargs
        )
        decoded = nengo.Node(size_in=self.dimensions, label="decoded state")
        nengo.Connection(state, decoded, solver=solver, synapse=None)
        return state, state, decoded

    def canonical_basis(self, t: ArrayLike = t_default) -> np.ndarray:
        """The basis functions before the realizer: a row per `t`, a column per dimension."""
        return (legendre_basis if self.legendre else pade_basis)(t, self.dimensions)

    def basis(self, t: ArrayLike = t_default) -> np.ndarray:
        """The basis functions of `state`: ``basis(t) @ x`` is the input ``t * theta`` ago."""
        if twin := self.realization._twin:  # avoids a product of two ill-conditioned matrices
            return legendre_basis(t, self.dimensions) @ twin.T
        return self.canonical_basis(t) @ self.realizer_result.T

    def inverse_basis(self, t: ArrayLike = t_default) -> np.ndarray:
        """The pseudoinverse of `basis`, which takes a window to a state."""
        return np.linalg.pinv(self.basis(t))

    def add_output(
        self,
        t: ArrayLike | None = None,
        function: Callable[[np.ndarray], Any] = _oldest,
        label: str = "output",
        synapse: Any = None,
        **conn_kwargs: Any,
    ) -> nengo.Node:
        """Decode a function of the window into a new node.

        With a `process`, the encoders lie along the state's axes. A function therefore decodes
        well only if it is a sum of smooth terms that each depend on one state variable.

        Parameters
        ----------
        t : array_like, optional
            The points of the window, from 0 (now) to 1 (theta ago); by default `t_default`.
        function : callable, optional
            Takes the window's values at `t`. The default returns the last.
        label : str, optional
            For the node.
        synapse, **conn_kwargs
            For the connection.
        """
        basis = self.basis(t_default if t is None else t)

        def of_state(x: np.ndarray) -> Any:
            return function(basis @ x)

        conn_kwargs.setdefault("solver", self.solver)
        zeros = np.zeros(len(basis))
        value, called = checked_call(function, zeros) if callable(function) else (None, False)
        if not called:
            raise ValidationError(f"must take the window alone, got {function!r}", attr="function")
        size = np.size(value)
        if np.ndim(conn_kwargs.get("transform", 1)) == 2:
            size = len(conn_kwargs["transform"])
        with self:
            node = nengo.Node(size_in=size, label=label)
            nengo.Connection(self.state, node, function=of_state, synapse=synapse, **conn_kwargs)
        return node


def _pade_readout(q: int, r: ArrayLike) -> np.ndarray:
    """The basis with a column for each `r`. nengolib's notebooks import this and the next."""
    return pade_basis(r, q).T.reshape(q, *np.shape(r))


def _legendre_readout(q: int, r: ArrayLike) -> np.ndarray:
    return legendre_basis(r, q).T.reshape(q, *np.shape(r))
