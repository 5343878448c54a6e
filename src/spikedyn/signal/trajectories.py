"""The geometry of a state's path, given as a row per time step and a column per dimension."""

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.utils.checks import integer

_DRAWS = 1000


def _path(x: ArrayLike) -> np.ndarray:
    path = np.asarray(x, dtype=float)
    if path.ndim != 2 or not np.isfinite(path).all():
        raise ValidationError(f"must be a finite 2-D array, got shape {path.shape}", attr="x")
    if not np.diff(path, axis=0).any():
        raise ValidationError("never moves", attr="x")
    return path


def _strides(x: ArrayLike) -> np.ndarray:
    return np.linalg.norm(np.diff(_path(x), axis=0), axis=1)


def path_length(x: ArrayLike) -> np.ndarray:
    """The distance travelled up to each row, as a share of the whole."""
    travelled = np.cumsum([0, *_strides(x)])
    return travelled / travelled[-1]


def last_slowdown(x: ArrayLike) -> int:
    """The row at which the speed last peaks, an inflection of `path_length`; 0 if it never does."""
    speed = _strides(x)
    rounding = 1e-9 * speed.max()
    peaks, _ = scipy.signal.find_peaks(speed, prominence=rounding)
    return int(max(peaks, default=0))


def principal_components(x: ArrayLike) -> np.ndarray:
    """The centred path along its principal axes, the widest first.

    An axis has no sign of its own, so each is pointed to make the path start at or above 0.
    """
    path = _path(x)
    left, sizes, _ = np.linalg.svd(path - path.mean(axis=0), full_matrices=False)
    return left * sizes * np.where(left[0] < 0, -1, 1)


def preferred_directions(
    x: ArrayLike, count: int, *, seed: int, between: tuple[float, float] = (0, np.inf)
) -> np.ndarray:
    """Random unit vectors, a row each, in the order in which the path's projections on them peak.

    Parameters
    ----------
    x : array_like
        The path.
    count : int
        The number of vectors.
    seed : int
        The seed for drawing the vectors, which are uniform on the sphere.
    between : (float, float), optional
        The first and last row at which a projection may peak. A vector that peaks elsewhere is
        replaced by a new draw.
    """
    path, count, rng = _path(x), integer("count", count), np.random.default_rng(seed)
    kept: list[tuple[int, np.ndarray]] = []
    for _ in range(_DRAWS * count):
        vector = rng.standard_normal(path.shape[1])
        peak = int((path @ vector).argmax())
        if between[0] <= peak <= between[1]:
            kept.append((peak, vector / np.linalg.norm(vector)))
        if len(kept) == count:
            return np.array([vector for _, vector in sorted(kept, key=lambda pair: pair[0])])
    raise ValidationError(
        f"holds the peak of fewer than 1 in {_DRAWS} directions, got {between}; widen it",
        attr="between",
    )
