"""The value of a transfer function, also where only some of its entries have a pole."""

from itertools import zip_longest

import numpy as np
import scipy

from spikedyn.signal.forms import factors
from spikedyn.signal.forms.conversion import Form
from spikedyn.signal.forms.factors import Factored
from spikedyn.signal.forms.statespace import ROUNDING, StateSpace, even_scales, has_pole, rescaled


def response(form: Form, points: np.ndarray, analog: bool) -> np.ndarray:
    """The transfer matrix at complex points, with shape ``points.shape + (outputs, inputs)``."""
    if isinstance(form, Factored):
        ratio = _ratio(form, points)
        if np.isnan(ratio).any():  # perhaps 0 / 0
            ratio = _ratio(factors.cancel(form, analog), points)
        return ratio[..., None, None]
    A, B, C, D = form
    values = np.empty((*points.shape, *D.shape), dtype=np.result_type(points, float))
    for index, point in np.ndenumerate(points):
        try:
            # Rounding moves an integrator's pole a little, so at DC a near miss counts as a hit.
            if point == (not analog) and has_pole(A, point):
                raise np.linalg.LinAlgError
            values[index] = C @ np.linalg.solve(point * np.eye(len(A)) - A, B) + D  # Eq. 5.2
        except np.linalg.LinAlgError:
            values[index] = _at_pole(form, point)
    return values


def _ratio(form: Factored, points: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        value = form.gain * (points if form.power >= 0 else 1 / points) ** abs(form.power)
        for top, bottom in zip_longest(form.num, form.den, fillvalue=(1.0,)):
            value = value * (np.polyval(top, points) / np.polyval(bottom, points))
    return np.asarray(value)


def _at_pole(model: StateSpace, point: complex) -> np.ndarray:
    """The transfer matrix as s falls to a pole. Entries that the pole does not reach are finite."""
    A, B, C, D = rescaled(model, even_scales(model.A))
    M, count = A - point * np.eye(len(A)), 0
    floor = ROUNDING * len(A) * np.linalg.norm(A, 2)
    basis = np.eye(len(A), dtype=M.dtype)
    while count < len(A):  # move null vectors to the front, until the rest of M is regular
        rest = basis[:, count:]
        _, sizes, directions = np.linalg.svd(rest.conj().T @ M @ rest)
        if not (found := max(int(np.sum(sizes <= floor)), count == 0)):
            break
        basis[:, count:], count = rest @ directions[::-1].conj().T, count + found
    M, B, C = basis.conj().T @ M @ basis, basis.conj().T @ B, C @ basis
    N, R = np.triu(M[:count, :count], 1), M[count:, count:]
    N[abs(N) <= floor] = 0
    X = scipy.linalg.solve_sylvester(N, -R, -M[:count, count:]) if len(R) else M[:, count:]
    value = D - (C[:, :count] @ X + C[:, count:]) @ np.linalg.solve(R, B[count:])
    column = B[:count] - X @ B[count:]
    noise = 1e-11 * np.outer(abs(C).sum(axis=1), abs(B).sum(axis=0))
    for _ in range(count):  # the Laurent series, whose highest term sets the sign
        residue = C[:, :count] @ column
        value = np.where(abs(residue) > noise, np.copysign(np.inf, residue.real), value)
        column, noise = N @ column, noise * abs(N).max()
    return value
