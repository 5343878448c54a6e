"""Points spread evenly over cubes, spheres and balls."""

from spikedyn.stats.leech import default_cache_file, leech_kissing
from spikedyn.stats.scattered import ScatteredCube, ScatteredHypersphere, ball, cube, sphere
from spikedyn.stats.sequences import Rd, Sobol
from spikedyn.stats.spherical import SphericalCoords, random_orthogonal, spherical_transform

__all__ = [
    "Rd",
    "ScatteredCube",
    "ScatteredHypersphere",
    "Sobol",
    "SphericalCoords",
    "ball",
    "cube",
    "default_cache_file",
    "leech_kissing",
    "random_orthogonal",
    "sphere",
    "spherical_transform",
]
