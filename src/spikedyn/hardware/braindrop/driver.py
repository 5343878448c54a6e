"""Running a network on Braindrop, through `nengo_brainstorm`, as the thesis's authors did."""

from __future__ import annotations

import warnings

import nengo
import numpy as np
from nengo.exceptions import SimulationError


def run(network: nengo.Network, duration: float, dt: float) -> list[np.ndarray]:
    """Configure `network` in place, run it, and return the data of each of its `all_probes`."""
    try:
        import nengo_brainstorm
    except ImportError as error:
        raise SimulationError(f"A Braindrop board needs nengo_brainstorm: {error}") from error

    nengo_brainstorm.add_params(network)
    _set_solvers(network)
    with nengo_brainstorm.Simulator(
        network,
        dt=dt,
        precompute_inputs=True,
        compute_stats=False,
        generate_offset=1.0,
        precompute_offset=1.0,
    ) as sim:
        sim.run(duration)
        overflows = sim.hal.get_overflow_counts()
    if np.any(overflows):
        raise SimulationError(f"Braindrop's queues overflowed ({overflows}), so spikes were lost")
    return [sim.data[probe] for probe in network.all_probes]


def _set_solvers(network: nengo.Network) -> None:
    """Give each pool the solver of its connections, where the SDK looks for it.

    The authors set it on ``config[Ensemble]``, so the first pool's solver becomes that default.
    """
    defaults = network.config[nengo.Ensemble]
    if not hasattr(defaults, "solver"):
        return
    chosen: dict[nengo.Ensemble, nengo.solvers.Solver] = {}
    for connection in network.all_connections:
        pool, solver = connection.pre_obj, connection.solver
        if isinstance(pool, nengo.Ensemble) and chosen.setdefault(pool, solver) != solver:
            warnings.warn(f"Braindrop decodes all of {pool} with {chosen[pool]}", stacklevel=2)
    for probe in network.all_probes:
        if isinstance(probe.obj, nengo.Ensemble) and isinstance(probe.solver, nengo.solvers.Solver):
            chosen.setdefault(probe.obj, probe.solver)
    if chosen:
        defaults.solver = next(iter(chosen.values()))
    for pool, solver in chosen.items():
        if solver != defaults.solver:
            network.config[pool].solver = solver
