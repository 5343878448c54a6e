"""Realizers, which change a system's state to fit the range of neurons (thesis 4.1)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal.gramians import balancing, conditioned, hsvd, stable
from spikedyn.signal.norms import output_norms, state_norm
from spikedyn.signal.system import LinearSystem
from spikedyn.signal.system.properties import Twin


class RealizerResult(NamedTuple):
    """`realization` is ``sys.transform(T, Tinv)``: its state is `Tinv` times that of `sys`."""

    sys: LinearSystem
    T: np.ndarray
    Tinv: np.ndarray
    realization: LinearSystem


class AbstractRealizer:
    """A rule for choosing the coordinates of a system's state. The transfer function is unchanged.

    ``realizer(sys, radii=1)`` applies the rule, divides the new state by `radii`, and returns a
    `RealizerResult`.
    """

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        raise NotImplementedError


def _scaled(sys: LinearSystem, radii: ArrayLike, bounds: ArrayLike = 1) -> RealizerResult:
    sizes = np.asarray(radii, dtype=float)
    if sizes.shape not in ((), (1,), (len(sys),)) or not np.all(np.isfinite(sizes) & (sizes > 0)):
        raise ValidationError(
            f"must be one positive number or {len(sys)}, got {radii!r}", attr="radii"
        )
    scales = np.ones(len(sys)) * sizes * np.asarray(bounds)
    if not np.all(scales > 0):
        raise ValidationError("has a state that the input never reaches", attr="sys")
    T, Tinv = np.diag(scales), np.diag(1 / scales)
    return RealizerResult(sys, T, Tinv, sys._transform(T, Tinv))


@dataclass(frozen=True)
class Identity(AbstractRealizer):
    """Keep the state as it is, apart from `radii`."""

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        return _scaled(LinearSystem(sys), radii)


@dataclass(frozen=True)
class Balanced(AbstractRealizer):
    """Make each state variable as easy to drive as to observe, the most important first."""

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        sys = LinearSystem(sys)
        sound, before, before_inverse = conditioned(sys)
        T, Tinv, _ = balancing(sound)
        balanced = sound._transform(T, Tinv)
        if sys._twin:
            balanced._twin = Twin(sound.ss, T, Tinv)
        _, R, Rinv, realization = _scaled(balanced, radii)
        return RealizerResult(sys, before @ T @ R, Rinv @ Tinv @ before_inverse, realization)


@dataclass(frozen=True)
class Hankel(AbstractRealizer):
    """Divide each state variable by twice the sum of its Hankel singular values.

    That bounds it by 1 for any input within ±1 (Glover and Partington 1987).
    """

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        sys = stable(sys)
        return _scaled(sys, radii, [2 * hsvd(variable).sum() for variable in sys])


@dataclass(frozen=True)
class L1Norm(AbstractRealizer):
    """Scale each state variable so that the worst input within ±1 takes it exactly to 1.

    The arguments are those of `spikedyn.signal.l1_norm`.
    """

    rtol: float = 1e-6
    max_length: int = 2**18

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        sys = stable(sys)
        return _scaled(sys, radii, output_norms(sys.X, self.rtol, self.max_length)[0])


@dataclass(frozen=True)
class H2Norm(AbstractRealizer):
    """Scale each state variable to an RMS of 1 under unit white noise."""

    def __call__(self, sys: Any, radii: ArrayLike = 1) -> RealizerResult:
        sys = stable(sys)
        return _scaled(sys, radii, state_norm(sys))


def _realize(sys: Any, radii: ArrayLike, T: ArrayLike, Tinv: Any = None) -> RealizerResult:
    """A change of state followed by scaling, on which nengolib's users build realizers."""
    sys = LinearSystem(sys)
    _, R, Rinv, realization = _scaled(sys.transform(T, Tinv), radii)
    inverse = np.linalg.inv(np.asarray(T)) if Tinv is None else Tinv
    return RealizerResult(sys, T @ R, Rinv @ inverse, realization)


def balance(sys: Any) -> LinearSystem:
    """The balanced realization."""
    return Balanced()(sys).realization
