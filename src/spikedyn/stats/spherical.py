"""Mapping the cube onto the sphere (Fang and Wang 1994), and random rotations."""

from typing import Any

import numpy as np
import scipy
from nengo.dists import Distribution, ScatteredHypersphere, UniformHypersphere
from nengo.exceptions import ValidationError
from nengo.params import IntParam
from numpy.typing import ArrayLike

from spikedyn.utils.checks import integer
from spikedyn.utils.random import random_state


def _shares(name: str, values: ArrayLike) -> np.ndarray:
    shares = np.asarray(values, dtype=float)
    if len(outside := shares[~((shares >= 0) & (shares <= 1))]):
        raise ValidationError(f"must lie in [0, 1], got {outside[0]}", attr=name)
    return shares


class SphericalCoords(Distribution):
    """The polar angle, divided by pi, of a uniform point on the sphere in ``m + 1`` dimensions.

    Its density on [0, 1] is proportional to ``sin(pi x)**(m - 1)``.
    """

    m = IntParam("m", low=1)

    def __init__(self, m: int) -> None:
        super().__init__()
        self.m = m

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.m})"

    def sample(self, n: int, d: int | None = None, rng: Any = np.random) -> np.ndarray:
        """Draw independent samples."""
        return self.ppf(random_state(rng).uniform(size=self._sample_shape(n, d)))

    def pdf(self, x: ArrayLike) -> np.ndarray:
        """The probability density at `x`."""
        sine = np.sin(np.pi * _shares("x", x))
        return np.pi * sine ** (self.m - 1) / scipy.special.beta(self.m / 2, 0.5)

    def cdf(self, x: ArrayLike) -> np.ndarray:
        """The probability of a value up to `x`."""
        return scipy.special.betainc(
            self.m / 2, self.m / 2, np.sin(np.pi / 2 * _shares("x", x)) ** 2
        )

    def ppf(self, y: ArrayLike) -> np.ndarray:
        """The inverse of `cdf`."""
        return ScatteredHypersphere.spherical_coords_ppf(self.m, _shares("y", y))


def spherical_transform(samples: ArrayLike) -> np.ndarray:
    """Map uniform rows in the unit cube to uniform unit vectors of one more dimension."""
    return ScatteredHypersphere.spherical_transform_sct(_shares("samples", samples))


def random_orthogonal(d: int, rng: Any = None) -> np.ndarray:
    """A uniformly distributed orthogonal matrix of size `d`.

    It is the orthogonal matrix that lies nearest to a matrix of `d` random unit vectors.
    """
    rows = UniformHypersphere(surface=True).sample(integer("d", d), d, random_state(rng))
    U, _, Vt = np.linalg.svd(rows)
    return U @ Vt
