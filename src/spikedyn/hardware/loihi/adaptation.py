"""Adapting a network to Loihi, so that it does there what it does on a CPU (thesis chapter 7)."""

from typing import Any

import nengo
import numpy as np
from nengo.builder.connection import get_targets
from nengo.builder.ensemble import gen_eval_points
from nengo.solvers import LstsqL2, Solver

from spikedyn.hardware import rewiring
from spikedyn.hardware.loihi import inputs, limits, passthrough, slices


def adapt(network: nengo.Network, duration: float, dt: float, prepare_inputs: bool) -> None:
    """Rewire `network` in place, and refuse it or warn where the chip cannot follow it."""
    limits.require_probeable(network)
    rewiring.keep_seeds(network)
    rewiring.use_nengos_lowpass(network)
    passthrough.bypass(network)
    limits.require_open_loop(network)
    limits.warn_of_raw_probes(network)
    slices.fold_into_transforms(network)
    _unfactor_weights(network)
    _scale_outputs(network)
    limits.require_a_core_each(network)
    taus = limits.pool_time_constants(network, dt)
    if prepare_inputs:
        inputs.prepare(network, duration, dt, taus)


class _Unfactored(Solver):
    """Wraps a solver so that the builder multiplies its decoders out into a weight matrix."""

    def __init__(self, solver: Solver) -> None:
        super().__init__(weights=True)
        self.solver = solver

    def __call__(self, A: np.ndarray, Y: np.ndarray, rng: Any = np.random) -> Any:
        return self.solver(A, Y, rng=rng)


def _unfactor_weights(network: nengo.Network) -> None:
    """Connect pools neuron to neuron. Otherwise the value is re-encoded by noisy interneurons."""
    for c in network.all_connections:
        if any(rewiring.pool(end) is not end for end in (c.pre_obj, c.post_obj)):
            continue
        if isinstance(c.solver, LstsqL2):
            c.solver = LstsqL2(weights=True, reg=c.solver.reg)
        elif not c.solver.weights:
            c.solver = _Unfactored(c.solver)


def _scale_outputs(network: nengo.Network) -> None:
    """Scale each output to the pool's radius on the chip, and scale it back on the host.

    The chip reports a value as a voltage, and a value of ten times the radius would reset that
    voltage to zero. All dimensions of a connection share the range of its 8-bit weights, so each
    dimension gets a scale of its own.
    """
    for c in network.all_connections:
        pool = c.pre_obj
        if rewiring.pool(pool) is not pool or rewiring.pool(c.post_obj):
            continue
        rng = np.random.RandomState(0)
        points = pool.eval_points if c.eval_points is None else c.eval_points
        values = get_targets(c, gen_eval_points(pool, points, rng, c.scale_eval_points))
        weights = rewiring.weights(c)
        size = np.abs(values @ weights.T if weights.ndim == 2 else values * weights).max(axis=0)
        size = np.squeeze(np.where(size > 0, size, size.max()))
        if size.max() > min(pool.radius, 8 * size.min()):
            scale = pool.radius / size
            if size.ndim and weights.ndim == 2:
                scale = scale[:, None]
            rewiring.remove(network, [c])
            with network:
                small = nengo.Node(size_in=c.size_out)
                rewiring.redirect(c, small, scale)
                nengo.Connection(small, c.post, transform=size / pool.radius, synapse=c.synapse)
