"""Argument checks whose errors name the argument."""

import math
from numbers import Integral, Real
from typing import Any

from nengo.exceptions import ValidationError


def positive(name: str, value: Any, *, or_zero: bool = False) -> float:
    """`value` as a float, if it is a finite number above zero."""
    number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    if not number or float(value) < 0 or (value == 0 and not or_zero):
        kind = "non-negative" if or_zero else "positive"
        raise ValidationError(f"must be a finite {kind} number, got {value!r}", attr=name)
    return float(value)


def integer(name: str, value: Any, *, least: int = 1) -> int:
    """`value` as an int, if it is an integer of at least `least`."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise ValidationError(f"must be an integer of at least {least}, got {value!r}", attr=name)
    return int(value)
