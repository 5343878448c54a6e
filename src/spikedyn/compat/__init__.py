"""Support for programs that were written for nengolib. `alias` makes their imports work."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spikedyn.utils.checks import finite

__all__ = ["get_activities"]


def get_activities(model: Any, ens: Any, eval_points: ArrayLike) -> np.ndarray:
    """The steady rates of a built ensemble: a row for each point, or flat for one flat point."""
    built, points = model.params[ens], finite("eval_points", eval_points)
    x = np.atleast_2d(points) @ built.encoders.T / ens.radius
    rates = ens.neuron_type.rates(x, built.gain, built.bias)
    return rates if points.ndim > 1 else rates[0]
