"""One neuron with alpha synapses: its potential, its spike time and that time's derivatives."""

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.temporal import kernels
from spikedyn.utils.checks import positive


def as_times(name: str, times: ArrayLike) -> np.ndarray:
    """Check spike times, and convert them to the array type that the compiled loops take."""
    array = np.require(times, float, ["C", "W"])
    if not array.min(initial=np.inf) > -np.inf:
        raise ValidationError("must be numbers, or inf for no spike; found NaN or -inf", attr=name)
    return array


def _inputs(times: ArrayLike, weights: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    times, weights = as_times("times", times), np.array(weights, dtype=float)
    if times.ndim != 1 or weights.shape != times.shape:
        raise ValidationError(
            f"must be a vector as long as times, got shapes {weights.shape} and {times.shape}",
            attr="weights",
        )
    if not np.isfinite(weights).all():
        raise ValidationError("must be finite", attr="weights")
    return times, weights[:, None]


def membrane_potential(
    t: ArrayLike, times: ArrayLike, weights: ArrayLike, *, tau: float = 1.0
) -> np.ndarray:
    """The sum of ``w (t - t_i) exp(-tau (t - t_i))`` over the inputs before `t`, with no reset.

    Parameters
    ----------
    t
        When to evaluate it.
    times, weights
        One of each per input. A time of ``inf`` is an input that never fires.
    tau
        The decay rate: an input's effect peaks ``1 / tau`` after it.
    """
    times, weights = _inputs(times, weights)
    age = np.maximum(np.asarray(t, dtype=float)[..., None] - times, 0)
    return age * np.exp(-positive("tau", tau) * age) @ weights[:, 0]


def spike_time(
    times: ArrayLike, weights: ArrayLike, *, tau: float = 1.0, threshold: float = 1.0
) -> float:
    """When `membrane_potential` first reaches the threshold, exactly; ``inf`` if it never does."""
    out = np.empty(1)
    tau, threshold = positive("tau", tau), positive("threshold", threshold)
    kernels.fire(*_inputs(times, weights), tau, threshold, out)
    return float(out[0])


def spike_time_gradients(
    times: ArrayLike, weights: ArrayLike, *, tau: float = 1.0, threshold: float = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """The derivatives of `spike_time` by each input's time, and by each weight.

    They are zero for inputs after the spike and for a silent neuron. Where the potential only
    touches the threshold, they are huge but finite.
    """
    times, weights = _inputs(times, weights)
    tau, threshold = positive("tau", tau), positive("threshold", threshold)
    out, d_weights = np.empty(1), np.zeros(weights.shape)
    record = kernels.fire(times, weights, tau, threshold, out)
    d_times = kernels.backpropagate(times, weights, out, record, np.ones(1), tau, np.inf, d_weights)
    return d_times, d_weights[:, 0]
