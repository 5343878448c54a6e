"""Norms that bound the size of a system's output and state."""

from itertools import pairwise
from typing import Any

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.signal.gramians import conditioned, control_gram
from spikedyn.signal.stepping import Stepper, discretize
from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import integer, positive, warn


def _area(integrals: np.ndarray) -> np.ndarray:
    """The area between smooth curves and zero, from their exact integrals over each step."""
    # Where the sign changes, some area has cancelled within a step; the curve is straight there.
    step, curve = np.nonzero(integrals[:-1] * integrals[1:] < 0)
    before, after = integrals[step, curve], integrals[step + 1, curve]
    lost = np.bincount(curve, (before + after) ** 2 / abs(before - after), integrals.shape[1])
    return abs(integrals).sum(axis=0) + lost / 4


def _stretches(sys: LinearSystem, rtol: float) -> list[tuple[float, float]]:
    """Cut the impulse response by time scale, and give each part's length and top frequency."""
    poles = sys.poles if sys.analog else np.log(sys.poles[sys.poles != 0].astype(complex))
    decay = -poles.real
    # A chain of n like modes peaks n time constants late.
    lives = (10 - np.log(rtol) + 2 * np.sum(decay[:, None] <= 2 * decay, axis=0)) / decay
    delay = 0 if sys.analog else len(sys)
    ends = [lives.max(initial=0)]
    while ends[-1] > 32 * lives.min(initial=np.inf):
        ends.append(ends[-1] / 32)
    parts = [
        (end - start, abs(poles.imag)[lives > start].max(initial=0))
        for start, end in pairwise([0.0, *ends[::-1]])
    ]
    return [(delay, np.pi), *parts] if delay else parts


def _sweep(
    model: StateSpace, analog: bool, duration: float, steps: int
) -> tuple[np.ndarray, np.ndarray]:
    """The area of each output's free response from the state B, and the state at the end."""
    A, x, C, _ = model
    stride = duration / steps if analog else int(np.ceil(duration / steps))
    if analog:
        leap, summed = discretize(model, stride)[:2]
    else:
        steps = int(np.ceil(duration / stride))
        held = np.block([[A, x], [np.eye(1, len(A) + 1, len(A))]])
        held = np.linalg.matrix_power(held, int(stride))
        leap, summed = held[:-1, :-1], held[:-1, -1:]
    # With a second, empty output, the filter reads before its update whatever the number of rows.
    padded = StateSpace(leap, summed, np.vstack([C, 0 * C[:1]]), np.zeros((len(C) + 1, 1)))
    sums = Stepper(0, padded).filter(np.eye(steps + 1, 1), 0, False)[1:, :-1]
    area = _area(sums) if analog or stride > 1 else abs(sums).sum(axis=0)
    return area, np.linalg.matrix_power(leap, steps) @ x


def output_norms(sys: Any, rtol: float, max_length: int) -> tuple[np.ndarray, float]:
    """`l1_norm` for each output, and the largest of their relative errors."""
    rtol, max_length = positive("rtol", rtol), integer("max_length", max_length, least=2)
    sys = conditioned(sys)[0]
    A, B, C, D = sys.ss
    if sys.analog and len(A):  # a triangular matrix's exponential keeps its slow modes exact
        A, Q = scipy.linalg.schur(A)
        B, C = Q.T @ B, C @ Q
    norms, errors = abs(D).sum(axis=1), np.zeros(len(C))
    stretches = _stretches(sys, min(rtol, 1.0)) if len(A) else []
    for x in B.T[:, :, None]:
        for duration, frequency in (part for part in stretches if part[0]):
            model = StateSpace(A, x, C, D[:, :1])
            needed = duration * frequency * 4 / np.pi  # eight steps to a cycle
            steps = int(min(max(256 + 16 * len(A), needed), max_length // 2))
            area = change = np.full(len(C), np.inf)
            while steps <= max_length:
                previous, (area, x) = area, _sweep(model, sys.analog, duration, steps)
                change = abs(area - previous) if needed < 2 * steps else area  # else it aliases
                if not sys.analog and steps >= duration:  # every step was taken
                    change = 0 * area
                if np.all(change <= rtol * (norms + area) / len(stretches)):
                    break
                steps *= 2
            norms, errors = norms + area, errors + change
        tail = np.linalg.solve((not sys.analog) * np.eye(len(A)) - A, x)  # exact if of one sign
        norms += abs(C @ tail)[:, 0]
    error = float((errors / np.where(norms, norms, 1)).max())
    if error > max(rtol, 1e-3):
        warn(f"l1_norm: {max_length} steps leave a relative error of {error:.1g}; raise max_length")
    return norms, error


def l1_norm(sys: Any, rtol: float = 1e-6, max_length: int = 2**18) -> tuple[float, float]:
    """The integral of the absolute impulse response: the largest output for inputs within ±1.

    Parameters
    ----------
    sys : LinearSystem
        A stable system. With several inputs, their norms are added. With several outputs, the
        largest norm is returned.
    rtol : float, optional
        Stop refining when the norm changes by less than this share.
    max_length : int, optional
        The most steps to simulate for each of the system's time scales.

    Returns
    -------
    norm, rtol : float
        The norm, and the relative change at the last refinement.
    """
    norms, error = output_norms(sys, rtol, max_length)
    return float(norms.max()), error


def state_norm(sys: Any, norm: str = "H2") -> np.ndarray:
    """The H2 norm of each state variable: its RMS under unit white noise."""
    if norm != "H2":
        raise ValidationError(f"must be 'H2', got {norm!r}", attr="norm")
    return np.sqrt(np.diag(control_gram(sys)))
