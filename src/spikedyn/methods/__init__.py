"""Methods that map one time series to another, and a contest between them on equal terms.

A method is a class with ``fit(inputs, targets, warmup)`` and ``predict(inputs)``. Arrays have the
shape (sequences, steps, channels), and each sequence starts from rest. Sequences of different
lengths come as a list of arrays. A method may declare the ranges of its settings as ``space``.

`compete` tunes and tests one method, `ranking` compares the outcomes, and `refit` gives a tuned
method back. Each name is imported on first use.
"""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.methods.contest.comparison import ranking
    from spikedyn.methods.contest.data import (
        Dataset,
        Recording,
        split_by_recording,
        split_by_time,
    )
    from spikedyn.methods.contest.fitting import Fitted, MethodError, refit
    from spikedyn.methods.contest.running import Outcome, compete
    from spikedyn.methods.contest.terms import LABELS, LEAST_ROWS, METHODS, MOST_ROWS, Terms
    from spikedyn.methods.delay_networks import RateDN, SpikingDN
    from spikedyn.methods.filters import NVAR, LinearDN, LinearFilter, Persistence
    from spikedyn.methods.lstm import LSTM
    from spikedyn.methods.reservoirs import ESN, FORCE, LSM

__getattr__, __all__ = exports(__name__)
