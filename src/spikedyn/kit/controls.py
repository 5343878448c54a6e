"""Negative controls: small runs with the mechanism broken, under which a claim must fail."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

Break = Callable[[], Mapping[str, Any]]


def control(*, steps: Sequence[str]) -> Callable[[Break], Break]:
    """Mark a function in ``controls.py`` as a control. Its docstring says what is broken.

    It returns the parameters to change, nested as in the config. Its name reaches the simulation
    as `Trial.control`, for a fault that no parameter can express. A control breaks the system and
    never the statistic, and may cut trials and conditions, but no size that the value depends on.

    Parameters
    ----------
    steps
        The steps to run. The claims that name the control see their tables, and no others.
    """
    return lambda settings: settings
