"""Decoders and a synapse from one least-squares problem (thesis 5.1.6)."""

from typing import Any, NamedTuple

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal import LinearSystem
from spikedyn.synapses.mapping import as_synapse
from spikedyn.utils.checks import integer, positive


class FilterFit(NamedTuple):
    """The target is near ``synapse.filt(activities @ decoders + inputs @ input_weights)``."""

    synapse: LinearSystem
    decoders: np.ndarray
    input_weights: np.ndarray


def solve_filter(
    activities: ArrayLike,
    target: ArrayLike,
    inputs: ArrayLike | None = None,
    *,
    order: int = 1,
    dt: float = 0.001,
    reg: float = 0.01,
    smoothing: Any = 0.02,
) -> FilterFit:
    """Solve for the decoders and the synapse that together best give a signal (Eq. 5.44).

    Parameters
    ----------
    activities : array_like
        Unfiltered spikes or rates: a row per step and a column per neuron.
    target : array_like
        One value per step. For a vector, solve for each dimension.
    inputs : array_like, optional
        Further signals that drive the synapse, a row per step.
    order : int, optional
        The order of the synapse. The fit may be unstable, so check ``synapse.is_stable``.
    dt : float, optional
        The time step.
    reg : float, optional
        Regularises the decoders only, as in `nengo.solvers.LstsqL2`. Like spike noise, it
        biases the time constants downwards.
    smoothing : linear filter, float or None, optional
        Filters both sides of the problem, to reduce spike noise. It is not part of the result.
    """
    k, dt, reg = integer("order", order), positive("dt", dt), positive("reg", reg, or_zero=True)
    x = _columns("target", target)
    if x.shape[1] != 1 or len(x) <= k:
        raise ValidationError(f"must be one signal of more than {k} steps", attr="target")
    a = _columns("activities", activities, len(x))
    u = np.zeros((len(x), 0)) if inputs is None else _columns("inputs", inputs, len(x))

    # Each derivative is averaged over the same k steps, as is the drive that is held during them.
    derivatives = [_averaged(np.diff(x, i, axis=0), k - i) / dt**i for i in range(k + 1)]
    columns = np.hstack([_averaged(np.hstack([a, u])[1:], k - 1), *derivatives[::-1]])
    if smoothing is not None:
        columns = as_synapse(smoothing).filt(columns, dt)
    A, Y, n = columns[:, :-1], columns[:, -1], a.shape[1]

    gram = A.T @ A
    gram[range(n), range(n)] += len(A) * (reg * abs(A[:, :n]).max(initial=0)) ** 2
    sizes = np.sqrt(gram.diagonal())
    if not sizes[-k:].all():
        raise ValidationError("must vary, for a filter to show in it", attr="target")
    sizes[sizes == 0] = 1
    solution = scipy.linalg.lstsq(gram / np.outer(sizes, sizes), A.T @ Y / sizes)[0] / sizes
    return FilterFit(LinearSystem(([1], [*-solution[-k:], 1])), solution[:n], solution[n:-k])


def _columns(name: str, signal: ArrayLike, steps: int | None = None) -> np.ndarray:
    array = np.asarray(signal, dtype=float)
    if array.ndim not in (1, 2) or not array.size or not np.isfinite(array).all():
        raise ValidationError("must be finite numbers, a row for each step", attr=name)
    if steps not in (None, len(array)):
        raise ValidationError(f"has {len(array)} steps, and the target {steps}", attr=name)
    return array.reshape(len(array), -1)


def _averaged(signal: np.ndarray, times: int) -> np.ndarray:
    for _ in range(times):
        signal = (signal[1:] + signal[:-1]) / 2
    return signal
