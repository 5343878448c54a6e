"""`LinearSystem`, with its changes of state and its use as a filter or a Nengo synapse."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.processes import build_process
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.conversion import Roots
from spikedyn.signal.forms.statespace import StateSpace, dual, state_space
from spikedyn.signal.stepping import Stepper, advanced, discretize
from spikedyn.signal.stepping.passthrough import on_time
from spikedyn.signal.system.operators import Operators
from spikedyn.signal.system.properties import Twin
from spikedyn.utils.checks import finite, integer, positive, same_step, warn


class LinearSystem(Operators):
    """A linear time-invariant system, which is also a Nengo synapse.

    Parameters
    ----------
    sys
        A gain, ``(num, den)`` in falling powers, ``(zeros, poles, gain)``, ``(A, B, C, D)``, a
        `nengo.LinearFilter`, SciPy's `lti` or `dlti`, or the ``(num, den, dt)`` or
        ``(A, B, C, D, dt)`` that SciPy's `cont2discrete` returns.
    analog : bool, optional
        Whether time is continuous. The default is true, unless `sys` is a discrete filter.

    Examples
    --------
    >>> from spikedyn.signal import s
    >>> lowpass = 1 / (0.1 * s + 1)
    >>> len(lowpass**2), lowpass.is_stable
    (2, True)
    """

    _may_lag = False  # set where a synapse's extra step of delay is known to do no harm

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
        return self._like(conversion.canonical(self._sound))

    @property
    def observable(self) -> Self:
        """The observable canonical form."""
        form = self._sound
        return self._like(dual(conversion.canonical(form if self.is_SISO else dual(self.ss))))

    def transform(self, T: ArrayLike, Tinv: ArrayLike | None = None) -> Self:
        """The same system with state ``Tinv @ x``: ``(Tinv A T, Tinv B, C T, D)``."""
        T = np.asarray(T, dtype=float)
        if T.shape != self.A.shape:
            raise ValidationError(f"must have shape {self.A.shape}, got {T.shape}", attr="T")
        if Tinv is None:
            try:
                return self._transform(T, np.linalg.inv(T))
            except np.linalg.LinAlgError:
                raise ValidationError("must be invertible", attr="T") from None
        Tinv = np.asarray(Tinv, dtype=float)
        if Tinv.shape != T.shape:
            raise ValidationError(f"must have shape {T.shape}, got {Tinv.shape}", attr="Tinv")
        if np.any(abs(Tinv @ T - np.eye(len(T))) > 1e-3 * (1 + abs(Tinv) @ abs(T))):
            warn("Tinv: is not the inverse of T, so the system changes; is one of them transposed?")
        return self._transform(T, Tinv)

    def _transform(self, T: np.ndarray, Tinv: np.ndarray) -> Self:
        twin = self._twin
        if twin:
            twin = Twin(twin.model, twin.T @ T, Tinv @ twin.Tinv)
        return self._like(state_space(Tinv @ self.A @ T, Tinv @ self.B, self.C @ T, self.D), twin)

    @property
    def _can_be_immediate(self) -> bool:
        """Whether, as a synapse, it runs within the step if `on_time` allows that."""
        return self.has_passthrough and not self.analog

    # Time

    def _stepper(self, dt: float | None) -> Stepper:
        dt = positive("dt", self.default_dt if dt is None else dt)
        if self.analog:
            model = self._twin.model if self._twin else self.ss
            return Stepper(0, discretize(model, dt, self.method))
        lag, rest = conversion.split_delay(self._sound)
        return Stepper(lag, conversion.to_state_space(rest, analog=False))

    def make_state(
        self,
        shape_in: tuple[int, ...],
        shape_out: tuple[int, ...],
        dt: float,
        dtype: Any = None,
        y0: Any = 0,
    ) -> dict[str, np.ndarray]:
        """The initial state, for Nengo's builder."""
        same_step("A discrete system", self.dt, dt)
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
        check_finite: bool = True,
    ) -> np.ndarray:
        """Filter a signal.

        As in Nengo, the output comes one step early if the system has one input, one output
        (SISO) and no passthrough. For example, ``DiscreteDelay(k).filt`` shifts by ``k - 1`` steps,
        although the same synapse delays by `k` in a simulation. So build a delayed target with
        `shift`. The output of any other system is on time: ``sys.X.filt(u)`` starts at 0, and lines
        up with a simulated state.

        Parameters
        ----------
        u : array_like
            The input. A SISO system filters each channel; any other takes a column per input.
        dt : float, optional
            The time step: by default the one that the system was made for, or else 1 ms.
        axis : int, optional
            The axis of time.
        y0 : array_like, optional
            The system starts at rest, with this output.
        copy : bool, optional
            If false, write the result into `u`.
        filtfilt : bool, optional
            Filter forwards and then backwards, for zero phase.
        check_finite : bool, optional
            By default, NaN or infinity in the input or the output is an error. If false, it
            spoils the output from that step on.
        """
        signal = np.asarray(u, dtype=float)
        if not signal.ndim:
            raise ValidationError("must have an axis of time", attr="u")
        if not self.is_SISO and (filtfilt or not copy):
            raise ValidationError("must be SISO to filter in place or both ways", attr="sys")
        if not copy and not (isinstance(u, np.ndarray) and u.dtype.kind == "f"):
            raise ValidationError("must be an array of floats to be filtered in place", attr="u")
        if check_finite:
            finite("u", signal, "fill in or drop those samples, or pass check_finite=False")
        stepper = self._stepper(dt)
        same_step("A discrete system", self.dt, dt)
        y = stepper.filter(np.moveaxis(signal, axis, 0), y0, filtfilt)
        y = np.moveaxis(y, 0, axis % signal.ndim) if y.ndim > 1 else y
        if check_finite:
            finite("output", y, "the filter overflowed, so check that it is stable at this dt")
        if copy:
            return y
        np.asarray(u)[...] = y
        return np.asarray(u)

    def impulse(self, length: int, dt: float | None = None) -> np.ndarray:
        """The first `length` steps of the response to an impulse of unit area.

        The impulse has height ``1 / dt``, or 1 if the system is discrete and `dt` is not given.
        """
        width = positive("dt", (self.default_dt if self.analog else 1.0) if dt is None else dt)
        return self.filt(np.eye(1, integer("length", length))[0] / width, dt)


@Builder.register(LinearSystem)
def _build(
    model: Model, sys: LinearSystem, sig_in: Any = None, sig_out: Any = None, mode: str = "set"
) -> Any:
    if mode == "update" and sys.has_passthrough and not sys._may_lag:
        if not sys.analog:
            mode = "set" if on_time(model, sys) else mode
        elif len(sys):  # as in nengolib
            warn(
                f"synapse: {sys} has an extra delay of one step, due to its passthrough; for the "
                "exact timing, use cont2discrete or make it a node's output"
            )
    if mode == "update" and not sys.is_SISO:  # Nengo hands a synapse's output on a step late
        sys = sys._like(advanced(sys._stepper(model.dt).model), dt=sys.dt or model.dt)
    return build_process(model, sys, sig_in, sig_out, mode)


s = LinearSystem(([1, 0], [1]))
"""The differential operator: ``1 / s`` is an integrator."""

z = LinearSystem(([1, 0], [1]), analog=False)
"""The shift operator: ``1 / z`` is a delay of one step."""

NengoLinearFilterMixin = LinearSystem
"""nengolib's name for the part of `LinearSystem` that makes it a synapse."""


def sys2ss(sys: Any) -> StateSpace:
    """``(A, B, C, D)`` of anything that `LinearSystem` accepts."""
    return LinearSystem(sys).ss


def sys2tf(sys: Any) -> tuple[np.poly1d, np.poly1d]:
    """``(num, den)`` of anything that `LinearSystem` accepts."""
    return LinearSystem(sys).tf


def sys2zpk(sys: Any) -> Roots:
    """``(zeros, poles, gain)`` of anything that `LinearSystem` accepts."""
    return LinearSystem(sys).zpk


def canonical(sys: Any, controllable: bool = True) -> LinearSystem:
    """The controllable canonical form, or else the observable one."""
    return LinearSystem(sys).controllable if controllable else LinearSystem(sys).observable


def _comparable(sys1: Any, sys2: Any) -> tuple[LinearSystem, LinearSystem]:
    """Both as systems. A tuple or a number is analog or discrete according to the other."""
    analog = getattr(sys1, "analog", getattr(sys2, "analog", None))
    a, b = (LinearSystem(sys, getattr(sys, "analog", analog)) for sys in (sys1, sys2))
    if a.analog != b.analog:
        raise ValidationError("cannot compare an analog and a discrete system", attr="sys2")
    return a, b


def sys_equal(sys1: Any, sys2: Any, rtol: float = 1e-5, atol: float = 1e-8) -> bool:
    """Whether two systems have one transfer function, whatever their realizations and orders.

    Their frequency responses are compared, and `atol` is relative to the size of those.
    """
    a, b = _comparable(sys1, sys2)
    return a._agrees(b, rtol, atol)


def ss_equal(sys1: Any, sys2: Any, rtol: float = 1e-5, atol: float = 1e-8) -> bool:
    """Whether two systems have the same matrices."""
    a, b = _comparable(sys1, sys2)
    pairs = zip(a.ss, b.ss, strict=True)
    return all(M.shape == N.shape and np.allclose(M, N, rtol, atol) for M, N in pairs)
