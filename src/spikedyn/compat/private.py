"""Private functions of nengolib's that its tests and notebooks import."""

from spikedyn.signal import LinearSystem
from spikedyn.signal.gramians import _lyapunov
from spikedyn.synapses.delays import PadeDelay, polynomial_delay

_H2P = _lyapunov


def _pade_delay(p: int, q: int, c: float) -> LinearSystem:
    return polynomial_delay(c, p, q)


def _proper_delay(q: int, c: float) -> LinearSystem:
    return PadeDelay(c, q)


def _passthrough_delay(m: int, c: float) -> LinearSystem:
    return PadeDelay(c, m, p=m)
