"""A connection's function at every evaluation point.

A user's function is called as Nengo calls it: once for each point, in order, with the same
argument. Only NumPy's and Nengo's own functions are evaluated in a quicker way.
"""

from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import BuildError

from spikedyn.engine.origins import is_numpys, origin

_NUMBERS = frozenset({bool, int, float, np.float64})
_RECTIFIERS = {f"nengo:Weights.{name}_func" for name in ("str", "stn", "gpe", "gpi")}
_THRESHOLD = "nengo:AssociativeMemory.__init__.<locals>.filt_step_func"


def get_targets(
    nengos: Callable[..., np.ndarray], conn: nengo.Connection, points: np.ndarray, dtype: Any = None
) -> np.ndarray:
    """What Nengo's function of this name, `nengos`, returns."""
    function = conn.function
    if not callable(function) or dtype != np.float64:
        return nengos(conn, points, dtype)
    inputs, targets = points[:, conn.pre_slice], np.zeros((len(points), conn.size_mid))
    if inputs.shape == targets.shape and _takes_arrays(function):
        targets[...] = function(inputs)
    elif inputs.shape[1] == targets.shape[1] == 1 and origin(function) in _RECTIFIERS:
        targets[:, 0] = list(map(function, inputs[:, 0].tolist()))
    else:
        for i, point in enumerate(inputs):
            if (value := function(point)) is None:
                raise BuildError(
                    f"Building {conn}: Connection function returned None. "
                    "Cannot solve for decoders."
                )
            listed = isinstance(value, (tuple, list))
            nested = listed and not _NUMBERS.issuperset(map(type, value))
            targets[i] = np.hstack(value) if nested else value
    return targets


def _takes_arrays(function: Any) -> bool:
    """Whether the function is known to act on each number of an array by itself."""
    if origin(function) == _THRESHOLD:
        return origin(function.__globals__["filtered_step"]) == "nengo:filtered_step"
    return is_numpys(function) and function.nin == function.nout == 1
