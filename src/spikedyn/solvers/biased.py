"""Decoding with a constant offset, and the connection that delivers it."""

from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.connection import build_connection
from nengo.dists import Distribution
from nengo.exceptions import BuildError
from nengo.params import Default
from nengo.solvers import LstsqL2, Solver, SolverParam

from spikedyn.utils.checks import warn


class BiasedSolver(Solver):
    """A solver that fits a constant offset along with the decoders.

    It adds an imaginary neuron that always fires at the others' highest rate. That neuron's decoded
    value is kept as `bias`, and under ``"bias"`` in the solver's information. The decoders are
    right only if the bias is added to their output, which `Connection` does.

    Parameters
    ----------
    solver : nengo.solvers.Solver, optional
    """

    solver = SolverParam("solver")

    def __init__(self, solver: Solver = LstsqL2()) -> None:
        super().__init__(weights=solver.weights)
        self.solver = solver
        self.bias: np.ndarray | None = None
        self._awaits_builder = False

    def __call__(self, A: np.ndarray, Y: np.ndarray, rng: Any = np.random) -> tuple[Any, Any]:
        if self._awaits_builder:
            warn("this backend leaves out a spikedyn.Connection's bias; use nengo.Connection")
        elif self.bias is not None:
            warn(
                "a BiasedSolver was called again, which overwrites its bias; make one for each use"
            )
        rate = abs(A).max()
        decoders, info = self.solver(np.column_stack([A, np.full(len(A), rate)]), Y, rng=rng)
        self.bias = decoders[-1] * rate
        return decoders[:-1], {**info, "bias": self.bias}

    def bias_function(self, size: int) -> Callable[[Any], np.ndarray]:
        """A node's output: `bias`, or `size` zeros until that is solved for."""
        return lambda _: np.zeros(size) if self.bias is None else self.bias


class Connection(nengo.Connection):
    """A `nengo.Connection` that also decodes a constant from an ensemble, as a bias would.

    That helps few neurons to decode a function with an offset. The constant passes through the
    connection's transform and synapse. No constant is decoded with a random transform, with a
    `Temporal` solver, or with a solver that must solve for full weights. The arguments are Nengo's.
    """

    def __init__(self, pre: Any, post: Any, *args: Any, **kwargs: Any) -> None:
        solver = kwargs.get("solver", Default)
        if solver is Default:
            solver = nengo.Config.default(nengo.connection.Connection, "solver")
        decoded = isinstance(getattr(pre, "obj", pre), nengo.Ensemble)
        if decoded and len(args) < 4 and _wraps(solver) and not _random(kwargs.get("transform")):
            kwargs["solver"] = BiasedSolver(solver)
            kwargs["solver"]._awaits_builder = True
        super().__init__(pre, post, *args, **kwargs)


def _wraps(solver: Any) -> bool:
    """Whether the solver is an ordinary one, which maps activities and targets to decoders."""
    own_builder = next(c for c in (*type(solver).__mro__, Solver) if c in Builder.builders)
    ordinary = isinstance(solver, Solver) and own_builder is Solver and solver.compositional
    return ordinary and not isinstance(solver, BiasedSolver)


def _random(transform: Any) -> bool:
    return isinstance(getattr(transform, "init", transform), Distribution)


@Builder.register(Connection)
def _build(model: Model, conn: Connection) -> None:
    solver = conn.solver
    if not isinstance(solver, BiasedSolver):
        return build_connection(model, conn)
    if _random(conn.transform):
        raise BuildError(f"{conn}: a bias cannot follow a random transform; use nengo.Connection")
    solver.bias, solver._awaits_builder = None, False
    try:
        build_connection(model, conn)
    finally:
        solver._awaits_builder = True
    if info := model.params[conn].solver_info:  # there is none from `nengo.Direct`
        constant = nengo.Node(info["bias"], label="bias", add_to_container=False)
        offset = nengo.connection.Connection(
            constant, conn.post, conn.synapse, transform=conn.transform, add_to_container=False
        )
        model.seeds[offset], model.seeded[offset] = model.seeds[conn], model.seeded[conn]
        model.build(constant)
        model.build(offset)
