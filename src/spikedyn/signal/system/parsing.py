"""Reading what users give as a linear system, and refusing what could be misread."""

import sys as interpreter
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from nengo.exceptions import ValidationError
from nengo.synapses import LinearFilter

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.conversion import Form, Roots
from spikedyn.signal.forms.factors import Factored
from spikedyn.signal.forms.statespace import StateSpace, frozen, state_space
from spikedyn.utils.checks import positive, warn


class Parsed(NamedTuple):
    """A form, and whatever else its source says about the system."""

    form: Form
    analog: bool | None = None
    dt: float | None = None
    roots: Roots | None = None


def parse(sys: Any, analog: bool | None = None) -> Parsed:
    """Read a gain, a Nengo filter, a SciPy system, or a tuple of a system's parts."""
    if isinstance(sys, Factored):
        return Parsed(sys)
    if isinstance(sys, StateSpace):
        return Parsed(state_space(*sys) if any(M.flags.writeable for M in sys) else sys)
    if isinstance(sys, Real) or (isinstance(sys, np.ndarray) and not sys.ndim):
        return Parsed(Factored(frozen("sys", sys, 1).item()))
    if isinstance(sys, LinearFilter):
        return Parsed(conversion.transfer(sys.num, sys.den), sys.analog)
    match sys:
        case (num, den):
            return Parsed(conversion.transfer(_row(num), den))
        case (num, den, True):  # SciPy's mark for a discrete system of any step
            return Parsed(conversion.transfer(_row(num), den), False)
        case (num, den, dt) if np.ndim(num) == 2:  # from scipy.signal.cont2discrete
            return Parsed(conversion.transfer(_row(num), den), False, positive("dt", dt))
        case (zeros, poles, gain):
            if not isinstance(sys, Roots) and _may_be_coefficients(zeros, poles, gain, analog):
                warn(
                    f"sys: three parts are read as (zeros, poles, gain), which is not stable. If "
                    f"they are SciPy's (num, den, dt), pass scipy.signal.dlti(num, den, dt={gain})"
                )
            return _from_roots(zeros, poles, gain)
        case (zeros, poles, gain, dt) if _may_be_roots(zeros, poles, gain, dt):
            raise ValidationError(
                "looks like SciPy's (zeros, poles, gain, dt); pass scipy.signal.dlti(zeros, poles, "
                f"gain, dt={dt}), or give A and B two dimensions",
                attr="sys",
            )
        case (A, B, C, D):
            return Parsed(state_space(A, B, C, D))
        case (A, B, C, D, dt):
            return Parsed(state_space(A, B, C, D), False, positive("dt", dt))
    signal = interpreter.modules.get("scipy.signal")  # slow to import, and loaded if it made `sys`
    if signal and isinstance(sys, signal.lti | signal.dlti):
        if isinstance(sys, signal.ZerosPolesGain):
            parsed = _from_roots(sys.zeros, sys.poles, sys.gain)
        else:
            matrices = isinstance(sys, signal.StateSpace)
            parsed = parse((sys.A, sys.B, sys.C, sys.D) if matrices else (sys.num, sys.den))
        return parsed._replace(analog=sys.dt is None, dt=None if sys.dt is True else sys.dt)
    raise ValidationError(
        "must be a number, a linear filter, (num, den), (zeros, poles, gain) or (A, B, C, D), "
        f"got {sys!r}",
        attr="sys",
    )


def _row(num: Any) -> Any:
    """SciPy gives a numerator as a matrix with a row for each output."""
    return num[0] if np.ndim(num) == 2 and len(num) == 1 else num


def _may_be_coefficients(zeros: Any, poles: Any, gain: Any, analog: bool | None) -> bool:
    """Whether three parts are unstable as roots, but look like SciPy's ``(num, den, dt)``."""
    den = np.ravel(poles)
    real = den.dtype.kind in "iuf" and np.isfinite(den).all() and np.isrealobj(zeros)
    if not (real and len(den) > 1 and np.size(zeros) and isinstance(gain, Real)):
        return False
    if den[0] == 1 and 0 < float(gain) < 1:
        return True
    discrete = analog is False and float(gain) > 0
    return bool(discrete and abs(den[0]) >= 1 and np.all(abs(np.roots(den)) < 1))


def _may_be_roots(A: Any, B: Any, C: Any, D: Any) -> bool:
    """Whether four parts look more like ``(zeros, poles, gain, dt)`` than ``(A, B, C, D)``."""
    if not (
        isinstance(C, Real)
        and isinstance(D, Real)
        and float(D) > 0
        and np.ndim(A) == np.ndim(B) == 1
    ):
        return False
    arrays = isinstance(A, np.ndarray) and isinstance(B, np.ndarray)
    return len(B) > 1 or (arrays and (isinstance(C, float) or isinstance(D, float)))


def _from_roots(zeros: Any, poles: Any, gain: Any) -> Parsed:
    if np.size(gain) != 1:
        raise ValidationError(f"must be one number, got {gain!r}", attr="gain")
    roots = Roots(_paired("zeros", zeros), _paired("poles", poles), frozen("gain", gain, 2).item())
    return Parsed(conversion.from_roots(*roots), roots=roots)


def _paired(name: str, values: Any) -> np.ndarray:
    roots = np.array(values, dtype=complex).ravel()
    if not np.isfinite(roots).all():
        raise ValidationError(f"must be finite, got {values!r}", attr=name)
    roots.imag[abs(roots.imag) <= 1e-12 * abs(roots)] = 0
    upper, lower = roots[roots.imag > 0], roots[roots.imag < 0]
    gaps = abs(upper[:, None] - lower.conj()).min(axis=1, initial=np.inf)
    if len(upper) != len(lower) or np.any(gaps > 1e-8 * abs(upper)):
        raise ValidationError(f"must be real or in conjugate pairs, got {values!r}", attr=name)
    return roots if len(upper) else roots.real
