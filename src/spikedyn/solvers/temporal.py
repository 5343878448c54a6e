"""Decoders fitted to what neurons do over time, rather than to their steady rates."""

from typing import Any

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.connection import get_eval_points, get_targets
from nengo.exceptions import BuildError, ValidationError
from nengo.solvers import LstsqL2, Solver, SolverParam
from nengo.synapses import SynapseParam


class Temporal(Solver):
    """A solver that simulates the neurons, one evaluation point a step, and fits their output.

    It can make use of adaptation, bursts and spike timing. The order of the points matters:
    give the connection a signal as ``eval_points``, and its target as ``function``, filtered by
    `synapse` too.

    Parameters
    ----------
    synapse : optional
        Filters the neurons' output, but not the target.
    solver : nengo.solvers.Solver, optional
        Solves the least-squares problem.
    """

    synapse = SynapseParam("synapse", optional=True)
    solver = SolverParam("solver")

    def __init__(self, synapse: Any = nengo.Lowpass(0.005), solver: Solver = LstsqL2()) -> None:
        self.synapse, self.solver = synapse, solver
        if solver.weights and not solver.compositional:
            raise ValidationError(f"must solve for decoders, got {solver}", attr="solver", obj=self)
        super().__init__(weights=solver.weights)

    def __call__(self, A: np.ndarray, Y: np.ndarray, rng: Any = np.random) -> tuple[Any, Any]:
        return self.solver(A, Y, rng=rng)


@Builder.register(Temporal)
def _build(model: Model, solver: Temporal, conn: nengo.Connection, rng: Any) -> tuple[Any, ...]:
    ensemble, built = conn.pre_obj, model.params[conn.pre_obj]
    points, signals = get_eval_points(model, conn, rng), model.sig[ensemble.neurons]
    state = ensemble.neuron_type.make_state(ensemble.n_neurons, rng=rng)
    # The neurons start as they will in the simulation.
    state |= {name: signals[name].initial_value.copy() for name in state if signals.get(name)}
    currents = points @ built.scaled_encoders.T + built.bias
    activities, output = np.empty_like(currents), np.zeros(ensemble.n_neurons)
    for current, row in zip(currents, activities, strict=True):
        ensemble.neuron_type.step(model.dt, current, output, **state)
        row[:] = output
    if not activities.any():
        raise BuildError(f"{conn}: no neuron of {ensemble} responds to the evaluation points")
    if solver.synapse is not None:
        activities = solver.synapse.filt(activities, dt=model.dt)
    decoders, info = solver(activities, get_targets(conn, points), rng=rng)
    return points, decoders.T, info
