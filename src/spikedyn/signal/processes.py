"""A function of time as a Nengo process, and the length of a recorded process."""

from collections.abc import Callable as Function
from typing import Any

import numpy as np
from nengo import Process
from nengo.exceptions import ValidationError
from nengo.params import Parameter
from nengo.processes import Piecewise, PresentInput
from nengo.utils.stdlib import checked_call


class Callable(Process):
    """A function of time, for whatever takes a `nengo.Process`.

    Parameters
    ----------
    func : callable
        Takes the time in seconds, and returns a number or a vector.
    default_dt, seed : optional
        As for `nengo.Process`.

    Examples
    --------
    >>> Callable(lambda t: 2 * t).run_steps(2, dt=0.5).tolist()
    [[1.0], [2.0]]
    """

    func = Parameter("func")

    def __init__(
        self, func: Function[[float], Any], default_dt: float = 0.001, seed: int | None = None
    ) -> None:
        value, called = checked_call(func, 0.0) if callable(func) else (None, False)
        if not called or value is None or np.ndim(value) > 1:
            raise ValidationError(
                f"must take the time and return a number or a vector, got {func!r}", attr="func"
            )
        super().__init__(0, np.size(value), default_dt, seed)
        self.func = func

    def make_step(
        self,
        shape_in: tuple[int, ...],
        shape_out: tuple[int, ...],
        dt: float,
        rng: Any,
        state: Any = None,
    ) -> Function[[float], Any]:
        """The function itself, for Nengo's simulator."""
        if (shape_in, shape_out) != ((0,), (self.default_size_out,)):
            raise ValidationError(
                f"takes no input and gives {self.default_size_out} values, so cannot map shape "
                f"{shape_in} to {shape_out}",
                attr="func",
                obj=self,
            )
        return self.func


def recorded_time(process: Process) -> float | None:
    """The seconds until a `PresentInput` repeats or a `Piecewise` last changes, or else None."""
    if isinstance(process, PresentInput):
        return len(process.inputs) * process.presentation_time
    return float(max(process.data, default=0)) if isinstance(process, Piecewise) else None
