"""Recordings, and their division into training, validation and test data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.methods.contest.terms import LEAST_ROWS, MOST_ROWS
from spikedyn.utils.checks import finite, integer

_HELD_OUT = 0.2  # the share for validation, and again for the test
_LEAD_IN = 500  # rows; longer than any memory in the library's search spaces
_LONGEST_WARMUP = 100


@dataclass(frozen=True)
class Recording:
    """One run from rest.

    Attributes
    ----------
    inputs, targets
        A row for each step, and a column for each channel. A flat array is one channel.
    start
        The rows before this one are neither fitted nor scored.
    first_row
        The row of the whole series at which the recording begins.
    scored
        False for each row whose target is only a guess, and so counts in no error.
    """

    inputs: np.ndarray
    targets: np.ndarray
    start: int = 0
    first_row: int = 0
    scored: np.ndarray | None = None

    def __post_init__(self) -> None:
        for name in ("inputs", "targets"):
            rows = finite(name, getattr(self, name))
            if rows.ndim not in (1, 2) or not rows.size:
                raise ValidationError(f"must be (steps, channels), got {rows.shape}", name)
            object.__setattr__(self, name, rows.reshape(len(rows), -1))
        for name in ("targets", "scored"):
            if (given := getattr(self, name)) is not None and len(given) != len(self.inputs):
                raise ValidationError(f"has {len(given)} rows, and inputs {len(self.inputs)}", name)

    @property
    def counted(self) -> np.ndarray:
        """The indices of the rows that count in an error."""
        rows = np.arange(self.start, len(self.inputs))
        return rows if self.scored is None else rows[np.asarray(self.scored, bool)[rows]]


@dataclass(frozen=True)
class Dataset:
    """The recordings that a method is fitted to, tuned on and tested on."""

    training: Sequence[Recording]
    validation: Sequence[Recording]
    test: Sequence[Recording]

    def __post_init__(self) -> None:
        for name, part in vars(self).items():
            if not sum(len(recording.counted) for recording in part):
                raise ValidationError("has no rows to score; give more or longer recordings", name)
            if len({(r.inputs.shape[1], r.targets.shape[1]) for r in (*self.training, *part)}) > 1:
                raise ValidationError("must have the same channels in every recording", name)
            if not np.ptp(counted_targets(part), axis=0).all():
                raise ValidationError(
                    "has a constant target, and errors are relative to its standard deviation", name
                )

    @property
    def rows(self) -> int:
        """The number of rows in all the recordings."""
        return sum(len(r.inputs) for r in (*self.training, *self.validation, *self.test))


def counted_targets(recordings: Sequence[Recording]) -> np.ndarray:
    """The targets that count in an error, one recording after another."""
    return np.vstack([r.targets[r.counted] for r in recordings])


def split_by_time(
    inputs: ArrayLike, targets: ArrayLike, *, gap: int = 0, scored: Any = None
) -> Dataset:
    """Train on the first 60% of a series, validate on the next 20%, and test on the last 20%.

    Validation and test begin with up to 500 earlier inputs, which fill a method's memory and are
    not scored.

    Parameters
    ----------
    inputs, targets, scored
        As for `Recording`. To forecast, put the later value in the row of the present input.
    gap
        So many rows are left out before each boundary. Give a forecast's horizon, so that no
        method is fitted or tuned to a value that was still unknown when the next part began.

    Examples
    --------
    >>> x = np.sin(np.arange(1006))
    >>> data = split_by_time(x[:-6], x[6:], gap=6)
    >>> (test,) = data.test
    >>> test.first_row + test.start, len(test.counted)
    (802, 198)
    """
    whole = Recording(np.asarray(inputs), np.asarray(targets), scored=scored)
    rows, gap = len(whole.inputs), integer("gap", gap, least=0)
    _require_rows(rows - 2 * gap, rows)
    held = round(_HELD_OUT * (rows - 2 * gap))

    def part(first: int, start: int, end: int) -> tuple[Recording]:
        kept = slice(first, end)
        mask = None if scored is None else np.asarray(scored)[kept]
        return (Recording(whole.inputs[kept], whole.targets[kept], start - first, first, mask),)

    test = rows - held
    validation = test - gap - held
    return Dataset(
        part(0, _warmup(validation - gap), validation - gap),
        *(part(max(start - _LEAD_IN, 0), start, start + held) for start in (validation, test)),
    )


def split_by_recording(recordings: Sequence[tuple[Any, ...]]) -> Dataset:
    """Train on the first 60% of the recordings, validate on the next 20%, and test on the rest.

    Each recording is ``(inputs, targets)`` or ``(inputs, targets, scored)``, as for `Recording`.
    """
    if len(recordings) < 3:
        raise ValidationError(
            f"must be at least 3, to train, validate and test on, got {len(recordings)}",
            "recordings",
        )
    given = [Recording(u, y, scored=mask[0] if mask else None) for u, y, *mask in recordings]
    rows = sum(len(r.inputs) for r in given)
    _require_rows(rows, rows)
    held = max(1, round(_HELD_OUT * len(given)))
    start = _warmup(min(len(r.inputs) for r in given[: -2 * held]))
    parts = tuple(replace(r, start=start) for r in given)
    return Dataset(parts[: -2 * held], parts[-2 * held : -held], parts[-held:])


def _warmup(rows: int) -> int:
    return min(_LONGEST_WARMUP, rows // 10)


def _require_rows(usable: int, rows: int) -> None:
    if usable < LEAST_ROWS:
        reason = f"has {max(usable, 0)} usable rows, and a contest needs {LEAST_ROWS}"
        raise ValidationError(reason, "inputs")
    if rows > MOST_ROWS:
        reason = f"has {rows:,} rows, and the limit is {MOST_ROWS:,}; use a part, or downsample"
        raise ValidationError(reason, "inputs")
