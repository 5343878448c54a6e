"""The properties of a linear system: its matrices, its roots and its frequency response."""

from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from nengo.synapses import LinearFilter, Synapse
from numpy.typing import ArrayLike

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.conversion import Form, Roots
from spikedyn.signal.forms.factors import Factored
from spikedyn.signal.forms.response import response
from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.signal.system.parsing import Parsed, parse
from spikedyn.utils.checks import WrongType, finite


class Twin(NamedTuple):
    """The same system in well-conditioned coordinates, whose state is ``T @ x``.

    Past order 30 or so, rounding to floats moves the poles of some realizations, such as that of
    Eq. 6.4. Such a system carries a twin, and all numerical work is done on the twin.
    """

    model: StateSpace
    T: np.ndarray
    Tinv: np.ndarray


class Description(LinearFilter):
    """The part of `LinearSystem` that involves neither time nor another system."""

    analog: bool
    _twin: Twin | None = None

    def __new__(
        cls, sys: Any = None, analog: bool | None = None, *args: Any, **kwargs: Any
    ) -> Self:
        # Systems never change, so LinearSystem(sys) can return sys, with all that it has cached.
        return (
            sys
            if type(sys) is cls and cls.__init__ is Description.__init__
            else super().__new__(cls)
        )

    def __init__(self, sys: Any, analog: bool | None = None) -> None:
        if isinstance(sys, Description):
            parsed, self._twin = Parsed(sys._form, sys.analog, sys.dt), sys._twin
        else:
            parsed = sys if isinstance(sys, Parsed) else parse(sys, analog)
        if parsed.analog is not None and analog not in (None, parsed.analog):
            raise WrongType(
                f"is {analog}, unlike the system's; use cont2discrete or discrete2cont",
                "analog",
            )
        if sys is self:
            return
        self._form: Form = parsed.form
        self._dt: float | None = parsed.dt
        if parsed.roots:
            self.zpk, self.poles = parsed.roots, parsed.roots.poles
        outputs, inputs = self.shape
        Synapse.__init__(self, inputs, outputs, default_dt=parsed.dt or 0.001)
        self.analog = (analog is None or bool(analog)) if parsed.analog is None else parsed.analog
        self.method = sys.method if isinstance(sys, LinearFilter) else "zoh"

    def _like(self, form: Form, twin: Twin | None = None, dt: float | None = None) -> Self:
        """A new system that is analog if this one is. With `dt`, it is discrete at that step."""
        system = type(self)(Parsed(parse(form).form, self.analog and not dt, dt or self.dt))
        system._twin = twin
        return system

    @property
    def _sound(self) -> Form:
        """The form to compute with, where the state's coordinates do not matter."""
        return self._twin.model if self._twin else self._form

    @cached_property
    def ss(self) -> StateSpace:
        """``(A, B, C, D)``.

        A transfer function has its controllable canonical form, unless multiplying its factors
        out would cost accuracy. Then it has a cascade of first- and second-order sections.
        """
        return conversion.to_state_space(self._form, self.analog)

    @cached_property
    def tf(self) -> tuple[np.poly1d, np.poly1d]:
        """The numerator and the monic denominator."""
        num, den = conversion.coefficients(self._sound)
        return np.poly1d(num), np.poly1d(den)

    @cached_property
    def poles(self) -> np.ndarray:
        """The roots of the denominator."""
        return conversion.poles(self._sound, self.analog)

    @cached_property
    def zpk(self) -> Roots:
        """The zeros, the poles and the gain."""
        zeros, gain = conversion.zeros_and_gain(self._sound)
        return Roots(zeros, self.poles, gain)

    dt = property(lambda self: self._dt, doc="The time step that it was made for, if known.")
    A = property(lambda self: self.ss.A, doc="The state matrix.")
    B = property(lambda self: self.ss.B, doc="The input matrix.")
    C = property(lambda self: self.ss.C, doc="The output matrix.")
    D = property(lambda self: self.ss.D, doc="The passthrough matrix.")
    num = property(lambda self: self.tf[0], doc="The numerator.")
    den = property(lambda self: self.tf[1], doc="The denominator.")
    zeros = property(lambda self: self.zpk[0], doc="The roots of the numerator.")
    gain = property(lambda self: self.zpk[2], doc="The numerator's leading coefficient.")
    size_in = property(lambda self: self.shape[1], doc="The number of inputs.")
    size_out = property(lambda self: self.shape[0], doc="The number of outputs.")
    order_num = property(lambda self: self.num.order, doc="The degree of the numerator.")
    order_den = property(lambda self: len(self), doc="The degree of the denominator.")
    is_SISO = property(
        lambda self: self.shape == (1, 1), doc="Whether it has one input and output."
    )
    causal = property(
        lambda self: conversion.is_proper(self._form), doc="Whether it needs no future input."
    )
    is_ss = property(
        lambda self: isinstance(self._form, StateSpace) or "ss" in vars(self),
        doc="Whether `ss` was given or has been computed.",
    )
    is_tf = property(
        lambda self: isinstance(self._form, Factored) or "tf" in vars(self),
        doc="Whether a transfer function was given or has been computed.",
    )
    is_zpk = property(
        lambda self: "zpk" in vars(self), doc="Whether `zpk` was given or has been computed."
    )

    @property
    def shape(self) -> tuple[int, ...]:
        """``(size_out, size_in)``."""
        return (1, 1) if isinstance(self._form, Factored) else self._form.D.shape

    @property
    def has_passthrough(self) -> bool:
        """Whether the numerator has a term of the denominator's degree, so that D is not zero."""
        form = self._form
        if isinstance(form, StateSpace):
            return bool(form.D.any())
        return bool(self.num[len(self)] if form.excess > 0 else form.gain and not form.excess)

    @property
    def strictly_proper(self) -> bool:
        """Whether the numerator has a lower degree than the denominator."""
        return self.causal and not self.has_passthrough

    @property
    def dcgain(self) -> Any:
        """The gain for a constant input. It is infinite on any path through an integrator."""
        return self(0.0 if self.analog else 1.0)

    @property
    def is_stable(self) -> bool:
        """Whether the system is causal and its state decays."""
        return self.causal and conversion.decays(self.poles, self.analog)

    def __len__(self) -> int:
        return conversion.order(self._form)

    def __bool__(self) -> bool:
        return True

    def __call__(self, s: ArrayLike) -> Any:
        """The transfer function at complex points: a number at each if SISO, or else a matrix."""
        values = response(self._sound, finite("s", s), self.analog)
        return values[..., 0, 0][()] if self.is_SISO else values

    def evaluate(self, frequencies: ArrayLike) -> Any:
        """The complex response at frequencies in hertz, or in cycles per step if discrete."""
        points = 2j * np.pi * finite("frequencies", frequencies)
        return self(points if self.analog else np.exp(points))

    def __repr__(self) -> str:
        parts: tuple[Any, ...] = self._form
        if isinstance(parts, Factored):
            safe = conversion.expands_safely(parts, self.analog)
            parts = conversion.coefficients(parts) if safe else self.zpk
        return f"{type(self).__name__}(({', '.join(map(repr, parts))}), analog={self.analog})"

    def __str__(self) -> str:
        domain = "analog" if self.analog else "discrete"
        return f"<{domain} {type(self).__name__} of order {len(self)}>"
