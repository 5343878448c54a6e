"""The series as the cache stores it, and its division into training, validation and test data."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from spikedyn.methods import Dataset, split_by_recording, split_by_time


class Split(NamedTuple):
    """A contest's data, and for each of its recordings the row of the series at which it begins."""

    data: Dataset
    origins: dict[str, list[int]]


def split(series: pd.DataFrame, horizon: int) -> Split:
    """Pair each step's inputs with the target `horizon` steps later, and divide the pairs.

    The columns of `series` are ``target``, ``input_0`` and so on, and ``recording`` if there are
    several. A recording that is too short to have a measured target so far ahead is left out.
    """
    inputs = series.filter(regex=r"^input_\d+$").to_numpy()
    if "recording" not in series:
        u, y, scored = _pairs(inputs, series.target, horizon)
        data = split_by_time(u, y, gap=horizon, scored=scored)
        return Split(data, {part: [0] for part in vars(data)})
    starts = np.flatnonzero(series.recording != series.recording.shift()).tolist()
    pairs = {
        start: _pairs(inputs[start:end], series.target.iloc[start:end], horizon)
        for start, end in zip(starts, [*starts[1:], len(series)], strict=True)
        if end - start > horizon
    }
    data, origins = split_by_recording([*pairs.values()]), iter(pairs)
    return Split(data, {part: [next(origins) for _ in own] for part, own in vars(data).items()})


def _pairs(inputs: np.ndarray, target: pd.Series, horizon: int) -> tuple[np.ndarray, ...]:
    """Inputs, targets, and whether each target was measured. One that was not repeats the last."""
    # Where no earlier target exists, the first one stands in. It lies in the same part of the data.
    held = target.ffill().bfill().to_numpy()
    return inputs[: len(inputs) - horizon], held[horizon:], target.notna().to_numpy()[horizon:]
