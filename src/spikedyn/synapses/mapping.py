"""Principle 3 and its extensions: dynamics with a synapse in place of the integrator (5.1.1)."""

from numbers import Real
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.signal import LinearSystem, cont2discrete
from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.synapses.filters import Lowpass
from spikedyn.utils.checks import positive, same_step


def as_synapse(synapse: Any) -> LinearSystem:
    """A linear synapse as a `LinearSystem`; as in Nengo, a number is a lowpass's time constant."""
    if isinstance(synapse, Real):
        return Lowpass(positive("synapse", synapse))
    try:
        return LinearSystem(synapse)
    except ValidationError:
        raise ValidationError(f"must be a linear filter, got {synapse!r}", attr="synapse") from None


def reciprocal_coefficients(synapse: LinearSystem) -> np.ndarray:
    """The coefficients of ``1 / synapse`` (Eq. 5.20). A discrete numerator counts as its sum."""
    num, den = synapse.num.coeffs, synapse.den.coeffs
    if (synapse.analog and len(num) > 1) or not num.sum() or not len(synapse):
        raise ValidationError(
            "must have a state, a non-zero DC gain and, if analog, a constant numerator",
            attr="synapse",
        )
    return den[::-1] / num.sum()


def mapped_matrices(sys: LinearSystem, c: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Theorem 5.1.2: the recurrent matrix, and the input matrix for each power of s or z."""
    identity = np.eye(len(sys))
    partial, inputs = c[-1] * identity, []
    for coefficient in c[-2::-1]:  # Horner's rule passes through each inner sum of Eq. 5.21
        inputs.append(partial @ sys.B)
        partial = partial @ sys.A + coefficient * identity
    return partial, inputs[::-1]


def ss2sim(sys: Any, synapse: Any, dt: float | None) -> LinearSystem:
    """The matrices that give a system's dynamics when a synapse replaces its integrator.

    For a lowpass this is Eq. 5.8, or Eq. 5.9 with `dt`. A synapse of higher order also needs the
    input's derivatives or future values (Eq. 5.21); the input is taken to be constant instead.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
        The desired dynamics.
    synapse : linear filter or float
        The recurrent and input synapse.
    dt : float or None
        Discretise whichever of the two is analog at this time step. With None, both must be
        analog or both discrete.
    """
    sys, synapse = LinearSystem(sys), as_synapse(synapse)
    if dt is not None:
        positive("dt", dt)
        sys, synapse = (cont2discrete(f, dt) if f.analog else f for f in (sys, synapse))
    elif sys.analog != synapse.analog:
        raise ValidationError("is needed when only one of sys and synapse is discrete", attr="dt")
    same_step("The discrete system", sys.dt, dt)
    same_step("The discrete synapse", synapse.dt, dt or sys.dt)
    A, inputs = mapped_matrices(sys, reciprocal_coefficients(synapse))
    B = inputs[0] if sys.analog else sum(inputs[1:], inputs[0])
    return sys._like(StateSpace(A, B, sys.C, sys.D), dt=dt or sys.dt or synapse.dt)
