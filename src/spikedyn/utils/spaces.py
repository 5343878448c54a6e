"""The ranges that a search draws from, declared as data."""

import math
from typing import Any


def dimension(declared: list[Any]) -> list[Any]:
    """A checked ``[uniform, log or integer, low, high]`` or ``[choice, value, ...]``."""
    kind, *values = declared or [None]
    if kind == "choice" and values:
        return declared
    if kind not in ("uniform", "log", "integer") or len(values) != 2:
        raise ValueError("should be [uniform, log or integer, low, high] or [choice, value, ...]")
    try:
        low, high = (float(str(value)) for value in values)
    except ValueError:
        raise ValueError("should have numbers as its bounds") from None
    if not -math.inf < low < high < math.inf:
        raise ValueError("should have finite bounds, the lower first; [choice, value] fixes it")
    if kind == "log" and low <= 0:
        raise ValueError("should have positive bounds")
    if kind == "integer" and not (low.is_integer() and high.is_integer()):
        raise ValueError("should have whole numbers as its bounds")
    return [kind, int(low), int(high)] if kind == "integer" else [kind, low, high]
