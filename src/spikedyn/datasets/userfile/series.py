"""Choose the columns of a user's file, and return them as evenly sampled recordings."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from spikedyn.datasets.userfile import numbers, sampling, times
from spikedyn.datasets.userfile.dates import month_number
from spikedyn.datasets.userfile.formats import read_table
from spikedyn.datasets.userfile.layout import is_value
from spikedyn.datasets.userfile.table import DataError, Table, counted, quoted, too_long
from spikedyn.methods import MOST_ROWS


@dataclass(frozen=True)
class Series:
    """One or more recordings, end to end, with one entry for each even step.

    Attributes
    ----------
    inputs
        An array of shape (steps, columns). A missing input repeats the latest one before it, so no
        step knows anything of a later one.
    target
        The target at each step, which is NaN where it was not measured.
    recording
        The position in `recordings` of each step's recording.
    row, time
        The row of the file that gave each step, and its time. A step in a gap has row 0 and no
        time. If the file gives no times, they count the steps.
    notes
        Sentences that say what was assumed or changed.
    """

    inputs: np.ndarray
    target: np.ndarray
    recording: np.ndarray
    row: np.ndarray
    time: np.ndarray
    input_names: list[str]
    target_name: str
    recordings: list[str]
    notes: list[str]


def read_series(
    path: str | Path,
    target: str | None = None,
    inputs: Sequence[str] = (),
    *,
    group: str | None = None,
    time: Sequence[str] | None = None,
    dates: str | None = None,
    timezone: str | None = None,
    decimal: str | None = None,
    missing: Sequence[str] = (),
) -> Series:
    """Read a time series from a CSV, TSV, parquet or ``.npy`` file.

    Parameters
    ----------
    target
        The name of the column to predict. It may be left out if only one column could be meant.
    inputs
        The names of the columns to predict it from. The default is the target itself.
    group
        The column that tells the file's recordings apart.
    time
        The columns that give the time. The default is to look for them, and an empty list takes
        the rows as even steps in the order of the file.
    dates, timezone, decimal, missing
        What the file leaves open: the order in a date (``"dmy"``, ``"mdy"`` or ``"ymd"``), the
        zone of its clock, its decimal mark, and further cells that mark a missing value.

    Raises
    ------
    DataError
        If the file cannot be read without a guess. The message names the row and the remedy.
    """
    try:
        wanted = [name for name in (target, *inputs, group, *(time or ())) if name]
        table = read_table(Path(path), wanted, decimal)
        if not len(table.rows):
            raise DataError("has no rows")
        if not wanted:
            table = _months_in_rows(table)
        grouping = [] if group is None else [table.find(group, "--group")]
        labels, groups = _groups(table, grouping)
        given = [table.find(name, "--inputs") for name in inputs]
        clock = [table.find(name, "--time") for name in time or ()]
        goal = _target(table, target, [*grouping, *given, *clock], labels)
        if len({*given}) < len(given):
            raise DataError("--inputs: a column is named twice; name each once")
        if goal in (*grouping, *clock):
            raise DataError(
                f"{quoted(table.names[goal])} cannot be the target and its time or group"
            )
        used = [goal, *(given or [goal])]
        parsed = {i: numbers.measured(table, i, decimal, missing) for i in dict.fromkeys(used)}
        values = np.column_stack([parsed[i] for i in used])
        if time is None:
            clock = times.find(table, goal, [*grouping, *given], labels)
        if clock:
            when = times.read(table, clock, dates, decimal)
            if when.values.dtype.kind == "M":  # so that the latest recordings are the test
                starts = {label: when.values[rows].min() for label, rows in groups.items()}
                groups = {label: groups[label] for label in sorted(groups, key=starts.__getitem__)}
            steps = sampling.arrange(table, when, [*groups.values()], values, timezone)
        else:
            when = None
            steps = sampling.Sampling(
                [*groups.values()], [np.arange(len(g)) for g in groups.values()]
            )
            table.notes.append(
                "The rows are taken as even steps, oldest first."
                + " No column looks like a time; --time names one." * (time is None)
            )
        return _filled(table, used, values, steps, when, [*groups])
    except DataError as error:
        raise DataError(f"{path}: {error}") from None


def _months_in_rows(table: Table) -> Table:
    """A table with a row per year and a column per month, as one with a row for each month."""
    if [month_number(name) for name in table.names[1:13]] != [*range(1, 13)]:
        return table
    months = pd.concat([table.text(i) for i in range(1, 13)], axis=1).to_numpy()
    columns = [table.text(0).repeat(12), np.tile(np.arange(1, 13), len(months)), months.ravel()]
    years = pd.to_numeric(table.text(0), errors="coerce")
    if years.is_monotonic_decreasing:
        columns = [np.reshape(np.asarray(c), (-1, 12))[:, ::-1].ravel() for c in columns]
    note = "The twelve columns of months were joined into one monthly series."
    return Table(
        ["year", "month", "value"],
        [pd.Series(np.asarray(column), dtype="str") for column in columns],
        table.rows.repeat(12),
        [*table.notes, note],
        delimiter=table.delimiter,
    )


def _groups(table: Table, grouping: list[int]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The number of each row's recording, and the rows of each recording by its name."""
    if not grouping:
        return np.zeros(len(table.rows), int), {"": np.arange(len(table.rows))}
    cells = table.text(grouping[0])
    if (cells == "").any():
        raise table.fault(grouping[0], cells == "", "names no recording; fill it in")
    labels, names = pd.factorize(cells)
    alike = names.str.casefold()
    if alike.has_duplicates:
        problem = "differs only in case from another recording's name; spell them alike, or apart"
        raise table.fault(grouping[0], cells == names[alike.duplicated()][0], problem)
    rows = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    return labels, dict(zip(names, rows, strict=True))


def _target(table: Table, name: str | None, taken: list[int], labels: np.ndarray) -> int:
    if name is not None and (table.names not in (["0"], ["", "0"]) or name in table.names):
        column = table.find(name, "--target")
        if not table.named and len(table.names) > 1:
            first = quoted(table.columns[column].iloc[0])
            table.notes.append(
                f"The columns are numbered from 0, so the target begins with {first}."
            )
        return column
    others = [i for i in range(len(table.names)) if i not in taken]
    if len(others) > 1:
        clock = times.find(table, -1, taken, labels)
        others = [i for i in others if i not in clock and table.names[i]]
        others = [i for i in others if table.text(i).iloc[:1000].map(is_value).any()]
    if len(others) != 1:
        comma = not table.named and table.delimiter == "," and len(table.names) == 2
        remedy = '. If each row is one number with a decimal comma, give --decimal ","' * comma
        raise DataError(f"name the column to predict with --target; the {table.listing()}{remedy}")
    shown = quoted(table.names[others[0]]) + ", " if table.named else ""
    table.notes.append(f"The target is {shown}the only column of measurements.")
    return others[0]


def _filled(
    table: Table,
    used: list[int],
    values: np.ndarray,
    steps: sampling.Sampling,
    when: times.Times | None,
    labels: list[str],
) -> Series:
    """The series, once its gaps are treated. The first of the `used` columns is the target."""
    names = [table.names[i] for i in used]
    for name, column in zip(names, values.T, strict=True):
        if np.isnan(column).all():
            raise DataError(f"column {quoted(name)} has no values; choose another")
        if np.nanmin(column) == np.nanmax(column):
            constant = f"column {quoted(name)} is {np.nanmax(column):g} in every row"
            raise DataError(f"{constant}, so nothing can be learned from it; choose another")
    kept, dropped = {}, []
    for label, rows, step in zip(labels, steps.rows, steps.steps, strict=True):
        known = ~np.isnan(values[rows])
        # A recording starts once every input has had a value, and ends at its last target.
        started = np.maximum.accumulate(known[:, 1:]).all(axis=1)
        inside = started & np.maximum.accumulate(known[::-1, 0])[::-1]
        dropped += [*table.rows[rows[~inside]]]
        if inside.any():
            kept[label] = rows[inside], step[inside] - step[inside][0]
    if not kept:
        raise DataError("no target is measured at or after a row that has every input")
    if dropped:
        table.notes.append(
            f"Left out {counted(dropped, 'row')} before the first inputs or after the last target."
        )
    lengths = [int(step[-1]) + 1 for _, step in kept.values()]
    starts = np.cumsum([0, *lengths[:-1]])
    rows = np.concatenate([rows for rows, _ in kept.values()])
    places = np.concatenate(
        [start + s for start, (_, s) in zip(starts, kept.values(), strict=True)]
    )
    _note_gaps(table, rows, places)

    spread = pd.DataFrame(values[rows], index=places).reindex(range(sum(lengths)))
    for name, column in dict(zip(names, values[rows].T, strict=True)).items():
        if len(absent := table.rows[rows[np.isnan(column)]]):
            table.notes.append(f"{quoted(name)} has no value in {counted(absent, 'row')}.")
    if spread.isna().any(axis=None):
        table.notes.append(
            "A missing input repeats the latest value before it. A missing target is not scored."
        )
    # Only a recording's first step may take an input from a row that was left out.
    held = np.empty((len(spread), len(used) - 1))
    held[:] = spread.iloc[:, 1:]
    for start, label in zip(starts, kept, strict=True):
        if np.isnan(held[start]).any():
            own = steps.rows[labels.index(label)]
            before = own[: np.argmax(own == kept[label][0][0]) + 1]
            held[start] = pd.DataFrame(values[before, 1:]).ffill().iloc[-1]
    recording = np.repeat(np.arange(len(kept)), lengths)
    counts = spread.index - starts[recording]
    return Series(
        inputs=pd.DataFrame(held).ffill().to_numpy(),
        target=spread[0].to_numpy(),
        recording=recording,
        row=pd.Series(table.rows[rows], places).reindex(spread.index, fill_value=0).to_numpy(),
        time=(
            pd.Series(when.values[rows], places).reindex(spread.index) if when else counts
        ).to_numpy(),
        input_names=names[1:],
        target_name=names[0],
        recordings=[*kept],
        notes=table.notes,
    )


def _note_gaps(table: Table, rows: np.ndarray, places: np.ndarray) -> None:
    """Note the steps that have no row, and refuse a file that lacks most of its steps."""
    gaps = np.diff(places) - 1
    if not gaps.any():
        return
    longest = (
        f"the longest, of {gaps.max():,}, is before row {table.rows[rows[np.argmax(gaps) + 1]]}"
    )
    said = f"{gaps.sum():,} of {places[-1] + 1:,} steps have no row; of the gaps, {longest}"
    if gaps.sum() > len(rows):
        raise DataError(
            f"{said}. That is more than half; correct that time, mark the stretches as recordings "
            f"with --group, or {times.OTHERWISE}"
        )
    if places[-1] >= MOST_ROWS:
        raise too_long("with its gaps filled, the file has")
    table.notes.append(f"{said}.")
