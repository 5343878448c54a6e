"""`LinearSystem`: algebra, changes of state, and use as a filter or a Nengo synapse."""

from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.processes import build_process
from nengo.exceptions import ValidationError
from nengo.synapses import LinearFilter
from numpy.typing import ArrayLike

from spikedyn.signal import algebra, forms
from spikedyn.signal.base import Description, Twin
from spikedyn.signal.forms import Form, state_space
from spikedyn.signal.stepping import Stepper, advanced, discretize
from spikedyn.utils.checks import integer, positive


class LinearSystem(Description):
    """A linear time-invariant system, which is also a Nengo synapse.

    Parameters
    ----------
    sys
        A gain, ``(num, den)`` in falling powers, ``(zeros, poles, gain)``, ``(A, B, C, D)``, or
        a `nengo.LinearFilter`.
    analog : bool, optional
        Whether time is continuous. It is, unless `sys` is a discrete filter.

    Examples
    --------
    >>> from spikedyn.signal import s
    >>> lowpass = 1 / (0.1 * s + 1)
    >>> len(lowpass**2), lowpass.is_stable
    (2, True)
    """

    __array_ufunc__ = None  # so that a NumPy scalar defers to our operators

    @cached_property
    def X(self) -> Self:
        """The system whose output is this one's state."""
        twin = self._twin
        if twin:
            twin = twin._replace(model=state_space(twin.model.A, twin.model.B, twin.Tinv, 0))
        return self._like(state_space(self.A, self.B, np.eye(len(self)), 0), twin)

    def __iter__(self) -> Iterator[Self]:
        """For each state variable, the system whose output it is."""
        for i, row in enumerate(np.eye(len(self))):
            twin = self._twin
            if twin:
                twin = twin._replace(model=state_space(twin.model.A, twin.model.B, twin.Tinv[i], 0))
            yield self._like(state_space(self.A, self.B, row, 0), twin)

    @property
    def controllable(self) -> Self:
        """The controllable canonical form."""
        return self._like(forms.to_state_space(forms.to_transfer(self._sound)))

    @property
    def observable(self) -> Self:
        """The observable canonical form."""
        A, B, C, D = self.controllable.ss
        return self._like(state_space(A.T, C.T, B.T, D))

    def transform(self, T: ArrayLike, Tinv: ArrayLike | None = None) -> Self:
        """The same system with state ``Tinv @ x``: ``(Tinv A T, Tinv B, C T, D)``."""
        T = np.asarray(T, dtype=float)
        if T.shape != self.A.shape:
            raise ValidationError(f"must have shape {self.A.shape}, got {T.shape}", attr="T")
        try:
            Tinv = np.linalg.inv(T) if Tinv is None else np.asarray(Tinv, dtype=float)
        except np.linalg.LinAlgError:
            raise ValidationError("must be invertible", attr="T") from None
        twin = self._twin
        if twin:
            twin = Twin(twin.model, twin.T @ T, Tinv @ twin.Tinv)
        return self._like(state_space(Tinv @ self.A @ T, Tinv @ self.B, self.C @ T, self.D), twin)

    # Time

    def _stepper(self, dt: float | None) -> Stepper:
        dt = positive("dt", self.default_dt if dt is None else dt)
        if self.analog:
            return Stepper(0, discretize(forms.to_state_space(self._sound), dt, self.method))
        lag, rest = forms.split_delay(self._sound)
        return Stepper(lag, forms.to_state_space(rest))

    def make_state(
        self,
        shape_in: tuple[int, ...],
        shape_out: tuple[int, ...],
        dt: float,
        dtype: Any = None,
        y0: Any = 0,
    ) -> dict[str, np.ndarray]:
        """The initial state, for Nengo's builder."""
        return self._stepper(dt).state(shape_in, shape_out, y0)

    def make_step(
        self, shape_in: tuple[int, ...], shape_out: tuple[int, ...], dt: float, rng: Any, state: Any
    ) -> Callable[[float, np.ndarray], np.ndarray]:
        """The step function, for Nengo's simulator."""
        return self._stepper(dt).step_function(shape_out, state)

    def filt(
        self,
        u: ArrayLike,
        dt: float | None = None,
        axis: int = 0,
        y0: Any = 0,
        copy: bool = True,
        filtfilt: bool = False,
    ) -> np.ndarray:
        """Filter a signal.

        Like Nengo's, this drops one step of delay from a SISO system without passthrough:
        ``DiscreteDelay(k).filt`` shifts by ``k - 1`` steps, and by `k` as a simulated synapse.
        Build targets with `shift`. With several inputs or outputs it drops none, so
        ``sys.X.filt(u)`` starts at 0 and lines up with a simulated state.

        Parameters
        ----------
        u : array_like
            The input. A SISO system filters each channel; any other takes a column per input.
        dt : float, optional
            The time step; 1 ms by default.
        axis : int, optional
            The axis of time.
        y0 : array_like, optional
            Start at rest with this output.
        copy : bool, optional
            If false, write the result into `u`.
        filtfilt : bool, optional
            Filter forwards and then backwards, for zero phase.
        """
        signal = np.asarray(u, dtype=float)
        if not signal.ndim:
            raise ValidationError("must have an axis of time", attr="u")
        if not self.is_SISO and (filtfilt or not copy):
            raise ValidationError("must be SISO to filter in place or both ways", attr="sys")
        y = self._stepper(dt).filter(np.moveaxis(signal, axis, 0), y0, filtfilt)
        y = np.moveaxis(y, 0, axis % signal.ndim) if y.ndim > 1 else y
        if copy:
            return y
        signal[...] = y
        return signal

    def impulse(self, length: int, dt: float | None = None) -> np.ndarray:
        """The first `length` steps of the response to an impulse of unit area.

        The impulse has height ``1 / dt``; for a discrete system with no `dt`, height 1.
        """
        if dt is None:
            dt = self.default_dt if self.analog else 1.0
        return self.filt(np.eye(1, integer("length", length))[0] / positive("dt", dt), dt)

    # Algebra

    def _combined(
        self, operation: Callable[[Form, Form], Form], other: Any, swap: bool = False
    ) -> Any:
        if not isinstance(other, Real | LinearFilter | tuple):
            return NotImplemented
        if isinstance(other, LinearFilter) and other.analog != self.analog:
            raise ValidationError(
                "cannot combine an analog and a discrete system; convert one with cont2discrete",
                attr="other",
            )
        operands = self._sound, LinearSystem(other, self.analog)._sound
        return self._like(operation(*operands[:: -1 if swap else 1]))

    def __add__(self, other: Any) -> Self:
        return self._combined(algebra.add, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Self:
        return self._combined(lambda a, b: algebra.add(a, algebra.scale(b, -1)), other)

    def __rsub__(self, other: Any) -> Self:
        return -self + other

    def __neg__(self) -> Self:
        return self * -1

    def __mul__(self, other: Any) -> Self:
        if not isinstance(other, Real):
            return self._combined(algebra.multiply, other)
        twin = self._twin
        if twin:
            twin = twin._replace(
                model=forms.to_state_space(algebra.scale(twin.model, float(other)))
            )
        return self._like(algebra.scale(self._form, float(other)), twin)

    def __rmul__(self, other: Any) -> Self:
        return (
            self * other
            if isinstance(other, Real)
            else self._combined(algebra.multiply, other, swap=True)
        )

    def __invert__(self) -> Self:
        return self._like(algebra.invert(self._sound))

    def __truediv__(self, other: Any) -> Self:
        if isinstance(other, Real):
            return self * (1 / float(other))
        return self._combined(lambda a, b: algebra.multiply(a, algebra.invert(b)), other)

    def __rtruediv__(self, other: Any) -> Self:
        return ~self * other

    def __pow__(self, other: int) -> Self:
        if not isinstance(other, Integral):
            return NotImplemented
        base = self._sound if other >= 0 else algebra.invert(self._sound)
        return self._like(reduce(algebra.multiply, [base] * abs(other) or [forms.transfer(1, 1)]))

    def combine(self, obj: LinearFilter) -> Self:
        """This filter in series with another."""
        return self * obj

    def _sample(self, scales: ArrayLike) -> np.ndarray:
        """The response just off the frequency axis, where poles are unlikely to lie."""
        points = np.asarray(scales) * np.exp(1.4j)
        with np.errstate(all="ignore"):
            return np.nan_to_num(self(points if self.analog else np.exp(points * 3e-7)))

    def __eq__(self, other: object) -> bool:
        """Whether the transfer functions agree, whatever the realizations."""
        if self is other:
            return True
        if not isinstance(other, Real | LinearFilter | tuple):
            return NotImplemented
        that = LinearSystem(other, getattr(other, "analog", self.analog))
        if (self.analog, self.shape) != (that.analog, that.shape):
            return False
        ours, theirs = (system._sample(np.geomspace(1e-4, 1e7, 34)) for system in (self, that))
        return np.allclose(ours, theirs, rtol=1e-6, atol=1e-12 * abs(ours).max())

    def __hash__(self) -> int:
        return hash(
            (self.analog, self.shape, f"{abs(self._sample(3.0 if self.analog else 3e3)).sum():.1e}")
        )


@Builder.register(LinearSystem)
def _build(
    model: Model, sys: LinearSystem, sig_in: Any = None, sig_out: Any = None, mode: str = "set"
) -> Any:
    if mode == "update" and not sys.is_SISO:  # Nengo hands a synapse's output on a step late
        sys = LinearSystem(advanced(sys._stepper(model.dt).model), analog=False)
    return build_process(model, sys, sig_in, sig_out, mode)


s = LinearSystem(([1, 0], [1]))
"""The differential operator: ``1 / s`` is an integrator."""

z = LinearSystem(([1, 0], [1]), analog=False)
"""The shift operator: ``1 / z`` is a delay of one step."""
