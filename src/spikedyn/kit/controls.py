"""Negative controls: runs with the mechanism broken, under which a claim must fail."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

Break = TypeVar("Break", bound=Callable[..., Any])


def control(
    *, steps: Sequence[str], sizes: Mapping[str, Any] | None = None, swaps: str = ""
) -> Callable[[Break], Break]:
    """Mark a function in ``controls.py`` as a control. Its docstring says what is broken.

    Each control has an intact twin, which is the same run, with the same seeds, without the fault.
    The control counts only if the twin meets the claim and the broken run does not. A control
    breaks the mechanism that the claim is about, and never the statistic or the targets.

    The function takes one of two forms. Without `swaps`, it takes no arguments, and returns the
    parameters that break the mechanism, nested as in the config. With `swaps`, it is called in
    place of a part of the simulation, as ``function(intact_part, *arguments)``.

    Parameters
    ----------
    steps
        The steps to run. The claims that name the control see their tables, and no others.
    sizes
        Parameters that make both the broken run and its twin cheaper, such as fewer trials.
    swaps
        The name in ``simulate.py`` of the function or class to replace, or ``module:name`` for one
        that another module looks up.
    """
    return lambda function: function
