"""A factored transfer function as a chain of small sections, which is accurate at any order."""

import math
from functools import reduce

import numpy as np

from spikedyn.signal.forms import factors
from spikedyn.signal.forms.factors import Factor, Factored, expand, roots
from spikedyn.signal.forms.statespace import StateSpace, companion, even_scales, rescaled, series

_Section = tuple[list[Factor], list[Factor]]


def _room(section: _Section) -> int:
    return factors.degree(tuple(section[1])) - factors.degree(tuple(section[0]))


def _place(factor: Factor) -> complex:
    return complex(roots(factor)[0]) if len(factor) < 4 else 0j


def _sections(form: Factored) -> list[_Section]:
    """Give each factor of the numerator to the nearest denominator that has room for it."""
    origin = [(1.0,) + (0.0,) * -form.power] if form.power < 0 else []
    sections: list[_Section] = [([], [f]) for f in (*form.den, *origin)]
    waiting = sorted([*form.num, *[(1.0, 0.0)] * form.power], key=len)
    while waiting:
        need, place = len(waiting[-1]) - 1, _place(waiting[-1])
        if roomy := [section for section in sections if _room(section) >= need]:
            nearest = min(roomy, key=lambda section: abs(_place(section[1][0]) - place))
            nearest[0].append(waiting.pop())
            continue
        *others, a, b = sorted(sections, key=_room)
        if _room(a) + _room(b) >= need:
            sections = [*others, (a[0] + b[0], a[1] + b[1])]
        else:
            found = roots(waiting.pop())
            waiting += [*factors.of_roots(found), *[(1.0, 0.0)] * found.count(0)]
            waiting.sort(key=len)
    return sections


def cascade(form: Factored, analog: bool) -> StateSpace:
    """A proper `form` in state space. Sections have gains near 1, so no state dwarfs another."""
    models, gain = [], form.gain
    for top, bottom in _sections(form):
        num, den = expand(top), expand(bottom)
        point = factors.axis_point(_place(bottom[0]), analog)
        point += abs(point - (not analog))  # away from a resonance, to the gain beside it
        size = abs(np.polyval(num, point) / np.polyval(den, point)) if len(den) < 4 else 1.0
        size = 2.0 ** math.frexp(size)[1]
        # Slow discrete poles crowd around 1. Powers of z - 1 keep their states distinct.
        centre = float(not analog and len(den) == 3 and den[1] < -1)
        if centre:
            num, den = (np.asarray(np.poly1d(p)(np.poly1d([1, 1]))) for p in (num, den))
        model = companion(num / size, den)
        model = rescaled(model, even_scales(model.A))
        model = model._replace(A=model.A + centre * np.eye(len(model.A)))
        ratio = abs(model.B).max() / (abs(model.C).max() or 1.0)
        models.append(rescaled(model, np.full(len(model.A), 2.0 ** (math.frexp(ratio)[1] // 2))))
        gain *= size
    A, B, C, D = reduce(series, models)
    return StateSpace(A, B, gain * C, gain * D)
