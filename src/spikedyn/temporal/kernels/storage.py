"""The arrays in which the compiled loops keep a network's parameters and each example's spikes.

A layer's neurons are taken in blocks of `WIDTH`, and the last block is padded with zeros. A block's
weights lie together, so they stay in the processor's cache for a whole chunk of examples.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.temporal.kernels.simd import WIDTH

CHUNK = 32  # the most examples that are worked on at once

# The rows of the packed parameters.
VALUE, MEAN, SQUARE, GRADIENT = range(4)

# The planes of the work space, with a row per example and a column per input, pulse and neuron.
TIME, D_TIME = 0, 1  # a spike's time, and the loss's derivative by it
LAST, SCALE = 2, 3  # the rank of the last input before it (-1 if silent), and 1 / (A (1 + W))
# These planes are in order of arrival. NOW is an input's time. With the gap until the next input,
# DECAY is exp(-tau gap) and KERNEL is gap exp(-tau gap). A membrane that ends the gap below BAR
# cannot have reached the threshold during it.
NOW, DECAY, KERNEL, BAR = 4, 5, 6, 7

# A layer's sizes, its first columns in the work space, and its first places among the parameters.
LAYER = np.dtype(
    [
        (name, np.int64)
        for name in ("inputs", "rows", "neurons", "below", "above", "weights", "pulses")
    ]
)


class Rules(NamedTuple):
    """The hyperparameters, as `TemporalClassifier` describes them."""

    tau: float
    threshold: float
    clip: float
    penalty: float
    weight_rate: float
    pulse_rate: float
    n_pulses: int
    batch_size: int
    update_all: bool = False
    shared_pulses: bool = False


def padded(count: int) -> int:
    """The count, rounded up to whole blocks."""
    return -(-count // WIDTH) * WIDTH


class Layout:
    """Where the numbers of a network with these sizes and `count` parameters are kept.

    Attributes
    ----------
    layers
        A `LAYER` for each layer above the input.
    slots
        The place of each parameter of the plain vector among the packed ones.
    """

    def __init__(self, sizes: tuple[int, ...], n_pulses: int, count: int) -> None:
        layers, slots, column, place = [], [], 0, 0
        for inputs, neurons in pairwise(sizes):
            rows = inputs + n_pulses
            block, lane = np.divmod(np.arange(neurons), WIDTH)
            slots.append((place + (block * rows + np.arange(rows)[:, None]) * WIDTH + lane).ravel())
            above = column + padded(rows) + WIDTH  # with room to look past the last arrival
            layers.append((inputs, rows, neurons, column, above, place, 0))
            column, place = above, place + rows * padded(neurons)
        pulses = count - sum(map(len, slots))
        if pulses not in (n_pulses, n_pulses * len(layers)):
            raise ValueError(f"{count} parameters do not fit sizes {sizes} and {n_pulses} pulses")
        self.layers = np.array(layers, LAYER)
        self.layers["pulses"] = place + n_pulses * np.arange(len(layers)) * (pulses > n_pulses)
        self.slots = np.concatenate([*slots, place + np.arange(pulses)])
        self._places, self._columns = place + padded(pulses), column + padded(sizes[-1])

    def pack(self, *rows: np.ndarray | float) -> np.ndarray:
        """The packed parameters, with a row for each plain vector."""
        packed = aligned_zeros((len(rows), self._places))
        for target, row in zip(packed, rows, strict=True):
            target[self.slots] = row
        return packed

    def space(self, examples: int) -> tuple[np.ndarray, np.ndarray]:
        """The work space for up to a chunk of these examples, and room for their arrivals.

        The arrivals are a layer's count of inputs that fire, then their indices, earliest first.
        The two rows after the examples' are scratch.
        """
        rows = max(min(examples, CHUNK), 1)
        work = aligned_zeros((BAR + 1, rows, self._columns))
        return work, np.zeros((rows + 2, self._columns), np.int64)


layout_of = lru_cache(maxsize=4)(Layout)
