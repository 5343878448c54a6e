"""Reporting NaN and infinity in a model's signals, with the names of the objects affected."""

import warnings
from collections.abc import Iterable

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.signal import Signal

from spikedyn.engine.memory import Signals


def owners(model: Model) -> dict[Signal, object]:
    """For each signal, the first object of the model that has it."""
    found: dict[Signal, object] = {}
    for owner, named in model.sig.items():
        if isinstance(owner, nengo.base.NengoObject | nengo.ensemble.Neurons):
            for signal in named.values():
                found.setdefault(signal, owner)
    return found


def listed(names: Iterable[str], most: int = 5) -> str:
    """The first few distinct names, and a count of the rest."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return "; ".join(distinct[:most]) + more


class Watch:
    """Checks the vectors that kernels compute, since a kernel cannot report an overflow."""

    def __init__(self, model: Model, signals: Signals, clock: np.ndarray) -> None:
        self._model, self._clock = model, clock
        self._vectors, self._places = signals.vectors, signals.places
        self._watched = np.zeros(len(signals.vectors), dtype=bool)
        self._warned = False

    def add(self, signals: Iterable[Signal]) -> None:
        """Watch the signals that are vectors. A matrix shows in the vector that it multiplies."""
        for base in {signal.base for signal in signals} & self._places.keys():
            self._watched[self._places[base]] = True

    def report(self) -> None:
        """Raise for NaN and warn, once, of infinity, as NumPy does in Nengo."""
        if (undefined := np.isnan(self._vectors) & self._watched).any():
            raise FloatingPointError(self._message("NaN", undefined))
        if not self._warned and (infinite := np.isinf(self._vectors) & self._watched).any():
            self._warned = True
            warnings.warn(self._message("overflow", infinite), RuntimeWarning, stacklevel=2)

    def _message(self, what: str, bad: np.ndarray) -> str:
        owner = owners(self._model)
        signals = [signal for signal, place in self._places.items() if bad[place].any()]
        names = [str(owner[signal]) for signal in signals if signal in owner]
        return (
            f"The model diverged: {what} by step {self._clock} in "
            f"{listed(names or [signal.name for signal in signals], 3)}. "
            "Look for an unstable loop, too high a learning rate or an input that is not finite."
        )
