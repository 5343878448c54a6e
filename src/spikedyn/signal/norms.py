"""How large a system's output and state can be."""

from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.signal.discrete import cont2discrete
from spikedyn.signal.gramians import conditioned, control_gram
from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import integer, positive


def _area(integrals: np.ndarray) -> float:
    """The area between a smooth curve and zero, from its exact integral over each step."""
    # Where the sign changes, some area has cancelled within a step; the curve is straight there.
    before, after = integrals[:-1], integrals[1:]
    before, after = before[before * after < 0], after[before * after < 0]
    return abs(integrals).sum() + ((before + after) ** 2 / abs(before - after)).sum() / 4


def l1_norm(sys: Any, rtol: float = 1e-6, max_length: int = 2**18) -> tuple[float, float]:
    """The integral of the absolute impulse response: the largest output for inputs within ±1.

    Parameters
    ----------
    sys : LinearSystem
        Stable and SISO.
    rtol : float, optional
        Stop refining when the norm changes by less than this share.
    max_length : int, optional
        The most steps to simulate at a time.

    Returns
    -------
    norm, rtol : float
        The norm, and the relative change at the last refinement.
    """
    rtol, max_length = positive("rtol", rtol), integer("max_length", max_length, least=2)
    sys = conditioned(sys)[0]
    if not sys.is_SISO:
        raise ValidationError(
            f"must have one input and one output, has shape {sys.shape}", attr="sys"
        )
    dynamic = LinearSystem((sys.A, sys.B, sys.C, 0), sys.analog)
    horizon = (10 - np.log(rtol)) / -sys.poles.real.max(initial=-1e12) if sys.analog else 0.0
    length, norm, change = min(256 + 16 * len(sys), max_length // 2), np.inf, np.inf
    while length <= max_length and change > rtol:
        if sys.analog:
            area = _area(cont2discrete(dynamic, horizon / length).impulse(length))
        else:
            area = abs(dynamic.impulse(length)).sum()
        norm, previous = area + abs(sys.D.item()), norm
        change, length = abs(norm - previous) / norm if norm else 0.0, 2 * length
    return float(norm), float(change)


def state_norm(sys: Any, norm: str = "H2") -> np.ndarray:
    """The H2 norm of each state variable: its RMS under unit white noise."""
    if norm != "H2":
        raise ValidationError(f"must be 'H2', got {norm!r}", attr="norm")
    return np.sqrt(np.diag(control_gram(sys)))
