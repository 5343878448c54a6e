"""The time loop of `spikedyn.networks.liquid.Liquid`."""

import numpy as np

from spikedyn.compiled import caching


@caching.kernel()
def integrate(
    potentials: np.ndarray,
    injected: np.ndarray,
    groups: np.ndarray,
    previous: np.ndarray,
    jumps: np.ndarray,
    decay: float,
    threshold: float,
    pause: int,
) -> np.ndarray:
    """Overwrite each step's Poisson drive with that step's potentials, and return the spikes."""
    steps, n = potentials.shape
    spikes, held_until = np.zeros((steps, n), np.bool_), np.full(n, -1)
    arriving = np.zeros(n)
    for step in range(steps):
        potential = potentials[step]
        for i in range(n):
            potential[i] += injected[step, groups[i]]
        for i in range(n):
            free = potential[i] + (decay * previous[i] + arriving[i])
            potential[i], arriving[i] = (free if held_until[i] < step else 0.0), 0.0
        for i in range(n):
            if potential[i] >= threshold:
                potential[i], held_until[i], spikes[step, i] = 0, step + pause, True
                for j in range(n):
                    arriving[j] += jumps[i, j]
        previous = potential
    return spikes
