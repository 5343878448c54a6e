"""Argument checks whose errors name the argument."""

import math
import sys
import warnings
from numbers import Integral, Real
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

_INSIDE = ("nengo", "spikedyn")


class WrongType(ValidationError, TypeError):
    """A `ValidationError` where nengolib's programs expect a `TypeError`."""


class NotFinite(ValidationError, FloatingPointError):
    """A value is NaN or infinite. It is a `FloatingPointError` too, as a diverged simulation is."""


def warn(message: str) -> None:
    """Give a `UserWarning`, from the nearest caller outside this package and Nengo."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _INSIDE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def same_step(what: str, made_for: float | None, dt: float | None) -> None:
    """Warn if something that was made for one time step is used with another."""
    if made_for is not None and dt is not None and not math.isclose(made_for, dt, rel_tol=1e-6):
        warn(
            f"{what} was made for dt = {made_for:g} and is used with dt = {dt:g}, which changes "
            "its dynamics; give both the same dt"
        )


def positive(name: str, value: Any, *, or_zero: bool = False) -> float:
    """`value` as a float, if it is a finite number above zero."""
    number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    if not number or float(value) < 0 or (value == 0 and not or_zero):
        kind = "non-negative" if or_zero else "positive"
        raise ValidationError(f"must be a finite {kind} number, got {value!r}", attr=name)
    return float(value)


def finite(name: str, value: ArrayLike, remedy: str = "") -> np.ndarray:
    """`value` as an array of floats or complex numbers, if none of them is NaN or infinite."""
    array = np.asarray(value, dtype=complex if np.iscomplexobj(value) else float)
    if not np.isfinite(array).all():
        first = np.argwhere(~np.isfinite(array))[0].tolist()
        fault = f"must be finite, got {array[tuple(first)]}" + f" at index {first}" * bool(first)
        raise NotFinite(f"{fault}; {remedy}" if remedy else fault, name)
    return array


def integer(name: str, value: Any, *, least: int = 1) -> int:
    """`value` as an int, if it is an integer of at least `least`."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise ValidationError(f"must be an integer of at least {least}, got {value!r}", attr=name)
    return int(value)
