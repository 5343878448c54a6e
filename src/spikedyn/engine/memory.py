"""The layout of the signals in memory, and a record of those that the user has looked up."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from nengo.builder.signal import Signal, SignalDict

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.engine.table import aligned


class Signals(SignalDict):
    """Nengo's signals, moved so that all the vectors which change lie side by side.

    Attributes
    ----------
    vectors : ndarray
        Those vectors. Each of 8 elements or more starts on a cache line.
    places : dict
        The slice of `vectors` that holds each.
    lent : set of Signal
        The signals that the user has looked up, and so may read or write at any time.
    seen : set of Signal
        Those, and the signals whose values the user has had from ``sim.data``.
    on_look : callable
        A function that is called with each signal as it joins either set.
    """

    def __init__(self, signals: SignalDict) -> None:
        super().__init__({key: value for key, value in signals.items() if not _moves_along(key)})
        self.lent: set[Signal] = set()
        self.seen: set[Signal] = set()
        self.on_look: Callable[[Signal], None] = lambda signal: None
        self.places: dict[Signal, slice] = {}
        end = 0
        for signal, value in super().items():
            if signal.readonly or not isinstance(value, np.ndarray) or value.dtype != np.float64:
                continue
            if value.ndim > 1:
                dict.__setitem__(self, signal, aligned(value))
            else:
                start = end + (-end % 8 if value.size >= 8 else 0)
                self.places[signal] = slice(start, end := start + value.size)
        self.vectors = aligned_zeros(end)
        for signal, place in self.places.items():
            self.vectors[place] = signals[signal]
            dict.__setitem__(self, signal, self.vectors[place].reshape(signal.shape))
        for signal in filter(_moves_along, signals):
            self.init(signal)
        self.lent.clear()
        self.seen.clear()

    def __getitem__(self, key: Any) -> Any:
        value = super().__getitem__(key)
        if key.base not in self.lent:
            self.lent.add(key.base)
            self.see(key)
        return value

    def see(self, signal: Signal) -> None:
        """Take note that the user has this signal's value."""
        self.seen.add(signal.base)
        self.on_look(signal.base)

    def __iter__(self) -> Iterator[Signal]:
        return super().__iter__()  # an override has `dict` and `copy` look up each signal

    def items(self) -> Any:
        """As for any dictionary."""
        for signal in self.keys() - self.seen:
            self.see(signal)
        return super().items()

    def values(self) -> Any:
        """As for any dictionary."""
        self.items()
        return super().values()

    def get(self, key: Any, default: Any = None) -> Any:
        """The signal's value, or `default`."""
        return self[key] if key in self else default  # noqa: SIM401

    def reset(self, signal: Signal) -> None:
        """Restore a signal's initial value, without lending it."""
        if not signal.readonly:
            super().__getitem__(signal)[...] = signal.initial_value


def _moves_along(signal: Signal) -> bool:
    return signal.is_view and not signal.base.readonly
