"""Evenly spread points, which are randomised by shifting or rotating the whole set."""

from typing import Any

import nengo
import numpy as np
from nengo.dists import Distribution, DistributionParam
from nengo.exceptions import ValidationError
from nengo.params import NdarrayParam
from numpy.typing import ArrayLike

from spikedyn.stats.sequences import Rd
from spikedyn.stats.spherical import random_orthogonal, spherical_transform
from spikedyn.utils.checks import integer
from spikedyn.utils.random import random_state


class ScatteredCube(Distribution):
    """Points spread evenly over a box.

    Parameters
    ----------
    low, high : array_like, optional
        The box's bounds. Each is one number for all dimensions, or one number per dimension.
    base : nengo.dists.Distribution, optional
        The source of points in the unit cube. They are all shifted by one random vector, and wrap
        around at the cube's faces.
    """

    low = NdarrayParam("low", shape=("*",))
    high = NdarrayParam("high", shape=("*",))
    base = DistributionParam("base")

    def __init__(self, low: ArrayLike = -1, high: ArrayLike = 1, base: Distribution = Rd()) -> None:
        super().__init__()
        self._bounds = np.atleast_1d(low, high)
        self.low, self.high, self.base = *self._bounds, base

    w = property(lambda self: self.high - self.low, doc="The lengths of the box's sides.")

    def __repr__(self) -> str:
        return "{}(low={!r}, high={!r}, base={!r})".format(
            type(self).__name__, *self._bounds, self.base
        )

    def sample(self, n: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """Draw `n` points in `d` dimensions, one per row."""
        size, rng = integer("d", 1 if d is None else d), random_state(rng)
        if not {self.low.size, self.high.size} <= {1, size}:
            raise ValidationError(f"is {d}, unlike the bounds of {self}", attr="d")
        unit = (self.base.sample(n, size, rng) + rng.uniform(size=size)) % 1
        return (self.low + (self.high - self.low) * unit).reshape(self._sample_shape(n, d))


class ScatteredHypersphere(nengo.dists.ScatteredHypersphere):
    """Points spread evenly over the unit sphere or ball.

    Parameters
    ----------
    surface : bool
        Whether the points lie on the sphere, rather than fill the ball.
    base : nengo.dists.Distribution, optional
        The source of points in the unit cube. They are mapped by `spherical_transform`, and then
        rotated at random. One dimension has no rotations, so it uses Nengo's shuffled grid.
    """

    def __init__(self, surface: bool, base: Distribution = Rd()) -> None:
        super().__init__(surface=surface, base=base)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(surface={self.surface}, base={self.base!r})"

    def sample(self, n: int, d: int = 1, rng: Any = np.random) -> np.ndarray:
        """Draw `n` points in `d` dimensions, one per row."""
        d, rng = integer("d", d), random_state(rng)
        if d == 1:
            return nengo.dists.ScatteredHypersphere(self.surface).sample(n, 1, rng)
        shares = self.base.sample(n, d - 1 if self.surface else d, rng)
        radii = 1 if self.surface else shares[:, -1:] ** (1 / d)
        return radii * spherical_transform(shares[:, : d - 1]) @ random_orthogonal(d, rng)


cube = ScatteredCube()
"""Points within ±1 in each dimension."""

sphere = ScatteredHypersphere(surface=True)
"""Unit vectors."""

ball = ScatteredHypersphere(surface=False)
"""Vectors of length up to 1."""
