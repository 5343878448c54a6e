"""Making, shifting and comparing sampled signals, whose first axis is time."""

from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from nengo.processes import WhiteSignal
from numpy.typing import ArrayLike

from spikedyn.utils.checks import finite, integer, positive


def white_noise(
    duration: float, cutoff: float, *, dt: float = 0.001, rms: float = 0.5, seed: int | None = None
) -> np.ndarray:
    """One period of Nengo's `WhiteSignal`, starting at 0, as a flat array.

    The noise is band-limited to `cutoff` hertz. One seed gives different waveforms at different
    values of `dt`.
    """
    period, high = positive("duration", duration), positive("cutoff", cutoff)
    rms = positive("rms", rms)
    steps = round(period / positive("dt", dt))
    return WhiteSignal(period, high, rms, y0=0, seed=seed).run_steps(steps, 1, dt)[:, 0]


def shift(signal: ArrayLike, amount: int = 1, value: ArrayLike = 0) -> np.ndarray:
    """Delay a signal by `amount` steps. `value`, a number or a row, fills the first steps."""
    signal = np.asarray(signal)
    amount = min(integer("amount", amount, least=0), len(signal))
    fill = value if isinstance(value, int | float | complex) else np.asarray(value)
    try:
        shifted = np.empty(signal.shape, np.result_type(signal, fill))
        shifted[:amount] = np.broadcast_to(fill, (1, *signal.shape[1:]))
    except ValueError:
        raise ValidationError(
            f"must fit a row of shape {signal.shape[1:]}, got {value!r}", attr="value"
        ) from None
    shifted[amount:] = signal[: len(signal) - amount]
    return shifted


def nrmse(actual: ArrayLike, target: ArrayLike, *, check_finite: bool = True, **kwargs: Any) -> Any:
    """The RMS error divided by the RMS of the target, so that an output of 0 scores 1.

    Parameters
    ----------
    actual, target : array_like
        Time is the first axis of both. A flat array counts as a column if the other array has two
        dimensions and the same length.
    check_finite : bool, optional
        By default, NaN or infinity in either array is an error, and so is a target that is all
        zero. If false, these give a result of NaN or infinity.
    **kwargs
        For `numpy.mean`, such as `axis`.
    """
    actual, target = np.asarray(actual, dtype=float), np.asarray(target, dtype=float)
    if {actual.ndim, target.ndim} == {1, 2} and len(actual) == len(target):
        actual, target = actual.reshape(len(actual), -1), target.reshape(len(target), -1)
    try:
        shape = np.broadcast_shapes(actual.shape, target.shape)
    except ValueError:
        shape = None
    if shape not in (actual.shape, target.shape):  # a row and a column would make a square
        raise ValidationError(
            f"has shape {target.shape}, and actual {actual.shape}; time is the first axis of both",
            attr="target",
        )
    if check_finite:
        remedy = "drop those samples, or pass check_finite=False to get NaN or infinity back"
        finite("actual", actual, f"if the model has not diverged, {remedy}")
        finite("target", target, remedy)
    actual, target = np.broadcast_arrays(actual, target)
    if check_finite and not (target.size and np.all(np.mean(target != 0, **kwargs))):
        raise ValidationError("is empty or all zero, so no error is relative to it", attr="target")
    return np.sqrt(np.mean((actual - target) ** 2, **kwargs) / np.mean(target**2, **kwargs))
