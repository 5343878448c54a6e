"""Shaping a network's inputs for Loihi's spike generators, as section 7.1 of the thesis does."""

import warnings
from collections import defaultdict
from math import ceil
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback
from spikedyn.hardware import recording, rewiring

INPUT_TAU = 0.005
"""The shortest synapse through which nengo-loihi passes an input to a pool."""
_MOST_GENERATORS = 32  # for one pool, since each generator adds noise


def prepare(network: nengo.Network, duration: float, dt: float, taus: dict[Any, float]) -> None:
    """Replace each pool's inputs by a signal that is filtered only once, on the chip.

    Without this, nengo-loihi filters an input on the host and again on the chip. Here the filtered
    input is computed first, and the pool's synapse (whose time constant is in `taus`) is inverted.
    A spike generator saturates at ±1, so a larger signal is shared among several generators.
    """
    groups = defaultdict(list)
    for c in network.all_connections:
        if not rewiring.pool(c.pre_obj) and rewiring.pool(c.post_obj):
            c.synapse = INPUT_TAU if c.synapse is None else c.synapse
            groups[c.post_obj if isinstance(c.post_obj, nengo.Ensemble) else c].append(c)
    recordings = recording.record_inputs(network, duration, dt, list(groups.values()))
    for (first, *_), wanted in zip(groups.values(), recordings, strict=True):
        pool = rewiring.pool(first.post_obj)
        encoded = pool is first.post_obj
        decay, unit = np.exp(-dt / taus[pool]), pool.radius if encoded else 1
        # Invert the chip's lowpass. The last row is zero, because it would arrive after the run.
        signal = np.vstack([wanted[1:] - decay * wanted[:-1], 0 * wanted[:1]]) / (1 - decay)
        parts = max(1, ceil(np.abs(signal).max() / unit - 1e-9))
        if parts > _MOST_GENERATORS:
            warnings.warn(
                f"The input to {pool} is clipped: through the pool's synapse of {taus[pool]:g} s "
                f"it needs {parts} times the radius, and the limit is {_MOST_GENERATORS}. Give "
                "the input that synapse too, or scale it down.",
                stacklevel=2,
            )
            parts = _MOST_GENERATORS
        post, transform = (pool, 1) if encoded else (first.post, first.transform)
        with network:
            share = nengo.Node(playback(signal / parts, dt))
            for _ in range(parts):
                nengo.Connection(share, post, transform=transform, synapse=None, seed=first.seed)
