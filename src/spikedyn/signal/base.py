"""What a linear system is: its forms, its properties and its frequency response."""

from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from nengo.exceptions import ValidationError
from nengo.synapses import LinearFilter, Synapse
from numpy.typing import ArrayLike

from spikedyn.signal import forms
from spikedyn.signal.forms import Form, StateSpace, Transfer


class Twin(NamedTuple):
    """The same system in well-conditioned coordinates, whose state is ``T @ x``.

    Past order 30 or so, rounding the matrices of some realizations (Eq. 6.4's among them) to
    floats moves their poles. Such a system does its numerical work on its twin.
    """

    model: StateSpace
    T: np.ndarray
    Tinv: np.ndarray


class Description(LinearFilter):
    """The part of `LinearSystem` that involves neither time nor another system."""

    def __init__(self, sys: Any, analog: bool | None = None) -> None:
        self._form: Form = sys._form if isinstance(sys, Description) else forms.parse(sys)
        self._twin: Twin | None = sys._twin if isinstance(sys, Description) else None
        known = isinstance(sys, LinearFilter)
        if known and analog not in (None, sys.analog):
            raise ValidationError(
                f"is {analog}, unlike the system's; use cont2discrete or discrete2cont",
                attr="analog",
            )
        Synapse.__init__(self, default_size_in=self.size_in, default_size_out=self.size_out)
        self.analog = sys.analog if known else analog is None or bool(analog)
        self.method = sys.method if known else "zoh"

    def _like(self, form: Form, twin: Twin | None = None, analog: bool | None = None) -> Self:
        system = type(self)(form, self.analog if analog is None else analog)
        system._twin = twin
        return system

    @property
    def _sound(self) -> Form:
        """The form to compute with, where the state's coordinates do not matter."""
        return self._twin.model if self._twin else self._form

    @cached_property
    def ss(self) -> StateSpace:
        """``(A, B, C, D)``; for a transfer function, its controllable canonical form."""
        return forms.to_state_space(self._form)

    @cached_property
    def tf(self) -> tuple[np.poly1d, np.poly1d]:
        """The numerator and the monic denominator."""
        num, den = forms.to_transfer(self._sound)
        return np.poly1d(num), np.poly1d(den)

    @cached_property
    def poles(self) -> np.ndarray:
        """The roots of the denominator."""
        form = self._sound
        return np.roots(form.den) if isinstance(form, Transfer) else np.linalg.eigvals(form.A)

    @cached_property
    def zpk(self) -> tuple[np.ndarray, np.ndarray, float]:
        """The zeros, the poles and the gain."""
        zeros, gain = forms.zeros_and_gain(self._sound)
        return zeros, self.poles, gain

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
        lambda self: forms.is_proper(self._form), doc="Whether it needs no future input."
    )

    @property
    def shape(self) -> tuple[int, ...]:
        """``(size_out, size_in)``."""
        return (1, 1) if isinstance(self._form, Transfer) else self._form.D.shape

    @property
    def has_passthrough(self) -> bool:
        """Whether the input reaches the output without passing through the state."""
        form = self._form
        return len(form.num) >= len(form.den) if isinstance(form, Transfer) else bool(form.D.any())

    @property
    def strictly_proper(self) -> bool:
        """Whether the numerator has a lower degree than the denominator."""
        return not self.has_passthrough

    @property
    def dcgain(self) -> Any:
        """The response to a constant input."""
        return self(0.0 if self.analog else 1.0)

    @property
    def is_stable(self) -> bool:
        """Whether the system is causal and its state decays."""
        inside = self.poles.real < 0 if self.analog else abs(self.poles) < 1
        return self.causal and bool(inside.all())

    def __len__(self) -> int:
        return len(self._form.den) - 1 if isinstance(self._form, Transfer) else len(self._form.A)

    def __bool__(self) -> bool:
        return True

    def __call__(self, s: ArrayLike) -> Any:
        """The transfer function at complex points; a matrix at each, unless SISO."""
        points = np.asarray(s) * 1.0
        lag, form = (0, self._sound) if self.analog else forms.split_delay(self._sound)
        values = forms.response(form, points)
        if lag:
            values = values * np.asarray((1 / points) ** lag)[..., None, None]
        return values[..., 0, 0][()] if self.is_SISO else values

    def evaluate(self, frequencies: ArrayLike) -> Any:
        """The complex response at frequencies in hertz, or in cycles per step if discrete."""
        points = 2j * np.pi * np.asarray(frequencies)
        return self(points if self.analog else np.exp(points))

    def __repr__(self) -> str:
        parts = ", ".join(repr(part) for part in self._form)
        return f"{type(self).__name__}(({parts}), analog={self.analog})"

    def __str__(self) -> str:
        domain = "analog" if self.analog else "discrete"
        return f"<{domain} {type(self).__name__} of order {len(self)}>"
