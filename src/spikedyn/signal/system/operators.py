"""Arithmetic on linear systems, and their equality."""

from collections.abc import Callable
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from nengo.exceptions import ValidationError
from nengo.synapses import LinearFilter
from numpy.typing import ArrayLike

from spikedyn.signal.forms import algebra, conversion
from spikedyn.signal.forms.conversion import Form
from spikedyn.signal.system.parsing import Parsed, parse
from spikedyn.signal.system.properties import Description
from spikedyn.utils.checks import finite, same_step

_Operand = Real | LinearFilter | tuple


class Operators(Description):
    """The operators of `LinearSystem`. With an array, NumPy applies them to each element."""

    def _combined(
        self, operation: Callable[[Form, Form, bool], Form], other: Any, swap: bool = False
    ) -> Any:
        if not isinstance(other, _Operand):
            return NotImplemented
        known = isinstance(other, Description)
        that = Parsed(other._sound, other.analog, other.dt) if known else parse(other, self.analog)
        if that.analog not in (None, self.analog):
            raise ValidationError(
                "cannot combine an analog and a discrete system; convert one with cont2discrete",
                attr="other",
            )
        same_step("One of two combined systems", that.dt, self.dt)
        a, b = (that.form, self._sound) if swap else (self._sound, that.form)
        return self._like(operation(a, b, self.analog), dt=self.dt or that.dt)

    def __add__(self, other: Any) -> Self:
        return self._combined(algebra.add, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Self:
        return self._combined(lambda a, b, t: algebra.add(a, algebra.scale(b, -1), t), other)

    def __rsub__(self, other: Any) -> Self:
        return (-self).__add__(other)

    def __neg__(self) -> Self:
        return self * -1

    def __mul__(self, other: Any) -> Self:
        if not isinstance(other, Real):
            return self._combined(algebra.multiply, other)
        twin = self._twin
        if twin:
            scaled = algebra.scale(twin.model, float(other))
            twin = twin._replace(model=conversion.to_state_space(scaled, self.analog))
        return self._like(algebra.scale(self._form, float(other)), twin)

    def __rmul__(self, other: Any) -> Self:
        if isinstance(other, Real):
            return self * other
        return self._combined(algebra.multiply, other, swap=True)

    def __invert__(self) -> Self:
        return self._like(algebra.invert(self._sound, self.analog))

    def __truediv__(self, other: Any) -> Self:
        if isinstance(other, Real):
            return self * (1 / finite("other", float(other)).item())
        return self._combined(algebra.divide, other)

    def __rtruediv__(self, other: Any) -> Self:
        if isinstance(other, Real):
            return self._like(algebra.scale(algebra.invert(self._sound, self.analog), float(other)))
        return self._combined(algebra.divide, other, swap=True)

    def __pow__(self, other: int) -> Self:
        if not isinstance(other, Integral):
            return NotImplemented
        return self._like(algebra.power(self._sound, int(other), self.analog))

    def combine(self, obj: LinearFilter) -> Self:
        """This filter in series with another."""
        return self * obj

    def _sample(self, scales: ArrayLike) -> np.ndarray:
        """The response just off the frequency axis, where poles are unlikely to lie."""
        points = np.asarray(scales) * np.exp(1.4j)
        with np.errstate(all="ignore"):
            return np.nan_to_num(self(points if self.analog else np.exp(points * 3e-7)))

    def _agrees(self, other: "Operators", rtol: float, atol: float) -> bool:
        """Whether the responses agree; `atol` is relative to their typical size."""
        if (self.analog, self.shape) != (other.analog, other.shape):
            return False
        ours, theirs = (system._sample(np.geomspace(1e-4, 1e7, 34)) for system in (self, other))
        size = np.maximum(abs(ours), abs(theirs)).reshape(34, -1).max(axis=1)
        # The peak is no measure of a response that grows without end, as an integrator's does.
        bounded = self.is_stable and other.is_stable
        return np.allclose(ours, theirs, rtol, atol * (size.max() if bounded else np.median(size)))

    def __eq__(self, other: object) -> bool:
        """Whether the transfer functions agree, whatever the realizations."""
        if self is other:
            return True
        if not isinstance(other, _Operand):
            return NotImplemented
        if not isinstance(other, Operators):
            other = Operators(other, getattr(other, "analog", self.analog))
        return self._agrees(other, 1e-6, 1e-12)

    @cached_property
    def _size(self) -> str:
        """Two digits of the response at one point, as a hash that equal systems share."""
        return f"{abs(self._sample(3.0 if self.analog else 3e3)).sum():.1e}"

    def __hash__(self) -> int:
        return hash((self.analog, self.shape, self._size))
