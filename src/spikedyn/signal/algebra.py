"""Sums, products and inverses of systems.

Polynomials serve where they are harmless or unavoidable; otherwise the work is in state space,
which stays accurate at any order.
"""

import numpy as np
from nengo.exceptions import ValidationError
from scipy.linalg import block_diag

from spikedyn.signal import forms
from spikedyn.signal.forms import Form, StateSpace, Transfer


def _is_small(form: Form) -> bool:
    return isinstance(form, Transfer) or (len(form.A) <= 2 and form.D.size == 1)


def _by_polynomials(a: Form, b: Form) -> bool:
    return (_is_small(a) and _is_small(b)) or not (forms.is_proper(a) and forms.is_proper(b))


def scale(form: Form, gain: float) -> Form:
    """The system with its output scaled, and its state as it was."""
    if isinstance(form, Transfer):
        return forms.transfer(gain * form.num, form.den)
    return forms.state_space(form.A, form.B, gain * form.C, gain * form.D)


def add(a: Form, b: Form) -> Form:
    """The two systems side by side."""
    if _by_polynomials(a, b):
        f, g = forms.to_transfer(a), forms.to_transfer(b)
        if np.array_equal(f.den, g.den):
            return forms.transfer(np.polyadd(f.num, g.num), f.den)
        num = np.polyadd(np.convolve(f.num, g.den), np.convolve(g.num, f.den))
        return forms.transfer(num, np.convolve(f.den, g.den))
    a, b = forms.to_state_space(a), forms.to_state_space(b)
    if a.D.shape != b.D.shape:
        raise ValidationError(f"cannot add shapes {a.D.shape} and {b.D.shape}", attr="other")
    return forms.state_space(
        block_diag(a.A, b.A), np.vstack([a.B, b.B]), np.hstack([a.C, b.C]), a.D + b.D
    )


def multiply(a: Form, b: Form) -> Form:
    """`b` followed by `a`."""
    if _by_polynomials(a, b):
        f, g = forms.to_transfer(a), forms.to_transfer(b)
        return forms.transfer(np.convolve(f.num, g.num), np.convolve(f.den, g.den))
    a, b = forms.to_state_space(a), forms.to_state_space(b)
    if a.D.shape[1] != b.D.shape[0]:
        raise ValidationError(f"cannot multiply shapes {a.D.shape} and {b.D.shape}", attr="other")
    A = block_diag(a.A, b.A)
    A[: len(a.A), len(a.A) :] = a.B @ b.C
    return forms.state_space(A, np.vstack([a.B @ b.D, b.B]), np.hstack([a.C, a.D @ b.C]), a.D @ b.D)


def invert(form: Form) -> Form:
    """The system that undoes this one."""
    if isinstance(form, StateSpace) and form.D.size == 1 and (d := form.D.item()):
        return forms.state_space(form.A - form.B @ form.C / d, form.B / d, -form.C / d, 1 / d)
    num, den = forms.to_transfer(form)
    return forms.transfer(den, num)
