"""Transfer functions kept as products of small polynomials.

If ten poles near z = 1 are multiplied into one polynomial, its values have no correct digit. So
the factors are expanded only on request, or where `harmless` finds that no accuracy is lost.
"""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

Factor = tuple[float, ...]
"""Coefficients in falling powers, the first of them 1."""
Factors = tuple[Factor, ...]


class Factored(NamedTuple):
    """``gain * x**power * product(num) / product(den)``, where x is s or z."""

    gain: float
    power: int = 0
    num: Factors = ()
    den: Factors = ()

    @property
    def order(self) -> int:
        """The degree of the denominator."""
        return degree(self.den) + max(-self.power, 0)

    @property
    def excess(self) -> int:
        """The degree of the numerator, less that of the denominator."""
        return degree(self.num) - degree(self.den) + self.power


def degree(factors: Factors) -> int:
    """The degree of their product."""
    return sum(map(len, factors)) - len(factors)


def expand(factors: Iterable[Sequence[float]], power: int = 0) -> np.ndarray:
    """The coefficients of their product, times ``x**power`` if that is positive."""
    return np.concatenate([reduce(np.convolve, factors, np.ones(1)), np.zeros(max(power, 0))])


def roots(factor: Factor) -> list[complex]:
    """The roots of one factor."""
    if len(factor) == 2:
        return [-factor[1]]
    if len(factor) > 3:
        return np.roots(factor).tolist()
    mean, square = -factor[1] / 2, factor[1] ** 2 / 4 - factor[2]
    if square < 0:
        return [complex(mean, sign * math.sqrt(-square)) for sign in (1, -1)]
    larger = mean + math.copysign(math.sqrt(square), mean)
    return [larger, factor[2] / larger if larger else 0.0]


def all_roots(factors: Factors, power: int) -> np.ndarray:
    """The roots of `expand`'s polynomial."""
    return np.array([root for f in factors for root in roots(f)] + [0.0] * max(power, 0))


def of_roots(values: Iterable[complex]) -> Factors:
    """A factor for each real root other than 0, and for each pair of complex ones."""
    return tuple(
        (1.0, -2 * r.real, r.real**2 + r.imag**2) if r.imag else (1.0, -r.real)
        for r in map(complex, values)
        if r and r.imag >= 0
    )


def evaluate(factor: Sequence[float], x: complex) -> complex:
    """One factor at one point."""
    return reduce(lambda total, c: total * x + c, factor, 0j)


def axis_point(root: complex, analog: bool) -> complex:
    """The point just off the frequency axis where a root has its effect."""
    if analog:
        return (abs(root) or 1.0) * (1e-3 + 1j)
    rate = abs(cmath.log(root)) if root else math.pi
    return cmath.exp(min(rate or 1e-3, math.pi) * (1e-3 + 1j))


def harmless(factors: Factors, analog: bool) -> bool:
    """Whether multiplying these out keeps ten digits of the frequency response."""
    if len(factors) < 2 or (analog and degree(factors) < 4):
        return True
    if degree(factors) > 6:
        return False
    return all(
        math.prod(abs(evaluate([*map(abs, f)], abs(x))) for f in factors)
        < 1e6 * math.prod(abs(evaluate(f, x)) for f in factors)
        for x in {axis_point(root, analog) for f in factors for root in roots(f)}
    )


def shared(a: Factors, b: Factors) -> tuple[Factors, Factors, Factors]:
    """The factors that are in both, and what is left of each."""
    if set(a).isdisjoint(b):
        return (), a, b
    x, y = Counter(a), Counter(b)
    return tuple((x & y).elements()), tuple((x - y).elements()), tuple((y - x).elements())


def cancel(form: Factored, analog: bool) -> Factored:
    """The same function, without the roots that its numerator and denominator have in common."""
    if not form.gain:
        return Factored(0.0)
    num, den = map(list, shared(form.num, form.den)[1:])
    for i, j in product(range(len(num)), range(len(den))):
        while root := _common_root(num[i], den[j], analog):
            num[i], den[j] = _without(num[i], root), _without(den[j], root)
    top, bottom = (tuple(f for f in part if len(f) > 1) for part in (num, den))
    return Factored(form.gain, form.power, top, bottom)


def _common_root(f: Factor, g: Factor, analog: bool) -> complex | None:
    # A multiple root is found to half its digits at best, so each side's are tried in the other.
    for source, other in ((f, g), (g, f)):
        for root in roots(source) if 1 < len(source) < 40 else ():
            near = root + min(abs(root), abs(axis_point(root, analog) - root)) * (0.6 + 0.8j)
            fits = len(other) > (2 if root.imag else 1)
            if fits and abs(evaluate(other, root)) < 1e-10 * abs(evaluate(other, near)):
                return root
    return None


def _without(factor: Factor, root: complex) -> Factor:
    """Divide a root out of a factor, from both ends for stability (Peters and Wilkinson 1971)."""
    c: list[complex] = list(factor)
    for r in {root, root.conjugate()}:
        sizes = [
            math.log(abs(x)) - i * math.log(abs(r)) if x else -math.inf for i, x in enumerate(c)
        ]
        split = max(sizes.index(max(sizes)), 1)
        head = accumulate(c[:split], lambda q, x, r=r: q * r + x)  # type: ignore[misc]
        tail = accumulate(c[:split:-1], lambda q, x, r=r: (q - x) / r, initial=0j)  # type: ignore[misc]
        c = [*head, *list(tail)[:0:-1]]
    return tuple(x.real for x in c)
