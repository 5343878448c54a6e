"""Running a network on Braindrop, through `nengo_brainstorm`, as the thesis's authors did."""

from __future__ import annotations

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
