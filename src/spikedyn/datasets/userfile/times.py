"""Find the columns that give each row's time, and read them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api import types

from spikedyn.datasets.userfile import dates, numbers
from spikedyn.datasets.userfile.table import MISSING, DataError, Table, quoted, without_unit

OTHERWISE = "name the time column with --time, or give --time none to take the rows as they come"

_PARTS = {
    "year": "year|years|yr|yyyy|yy|jahr|année|annee|año|anno|ano|jaar",
    "quarter": "quarter|qtr|quartal",
    "month": "month|mon|mo|mm|mn|monat|mois|mes|mese|maand",
    "week": "week|wk|woche",
    "day": "day|dy|dd|doy|day of year|tag|jour|día|dia|giorno|dag",
    "hour": "hour|hr|hh|stunde",
    "minute": "minute|min",
    "second": "second|sec|ss",
}
_TIME = re.compile(
    r"(t|time|times|date|dates|date ?time|time ?stamp|epoch|unix ?time|elapsed|elapsed time|zeit"
    rf"|datum|temps|fecha|tiempo|decimal date|year ?month|yyyymm(dd)?|{_PARTS['year']})"
    r"( ?/? ?(s|ms|us|μs|ns|sec|secs|seconds|min|h|utc|unix))?"
)
# These may as well name a measurement, so they count only if their values hardly repeat.
_COUNTER = re.compile(
    rf"(t|step|time ?step|sample|frame|tick|period|{'|'.join(_PARTS.values())})s?"
)
_SAMPLE = 200


@dataclass
class Times:
    """The time of each row, as a number or as a date on the clock that the file uses.

    `offsets` holds the seconds by which that clock is ahead of UTC, where the file says so.
    """

    columns: list[int]
    values: np.ndarray
    offsets: np.ndarray | None = None


def find(table: Table, target: int, taken: Collection[int], groups: np.ndarray) -> list[int]:
    """The columns that give the time, which are none if nothing looks like a time.

    The columns that are `taken` for another purpose count only if their names say so.
    """
    free = [i for i in range(len(table.names)) if i != target]
    names = {i: without_unit(table.names[i]) for i in free}
    kinds = {i: _kind(table, i) for i in free if i not in taken or _TIME.fullmatch(names[i])}
    clocks = [i for i, kind in kinds.items() if kind == "clock"]
    parts = {part: i for i in reversed(free) if (part := _part(names[i]))}

    def varies(*columns: int) -> bool:
        cells = pd.DataFrame({"group": groups, **{str(i): table.columns[i] for i in columns}})
        return cells.duplicated().mean() < 0.1

    # Each choice surely names a time, and the simplest come first.
    choices: list[list[int]] = []
    finer = clocks[:1] or [parts[part] for part in ("hour", "minute") if part in parts]
    for column in (i for i, kind in kinds.items() if kind == "date"):
        choices += [[column], [column, *finer]]
    if "year" in parts:
        unneeded = {"quarter", "week"} if parts.keys() & {"month", "day"} else set()
        columns = [parts[part] for part in _PARTS if part in parts.keys() - unneeded] + clocks[:1]
        choices += [columns[: n + 1] for n in range(len(columns))]
    named = [i for i in kinds if _TIME.fullmatch(names[i]) and kinds[i] != "empty"]
    choices += [[i] for i in clocks + named if table.names[i] != "T"]  # that may be a temperature
    guesses = [
        [i]
        for i, kind in kinds.items()
        if kind == "number" and _COUNTER.fullmatch(names[i]) and _could_count(table, i, groups)
    ]
    if found := next((columns for columns in choices + guesses if varies(*columns)), None):
        return found
    if choices:  # its repeats will be reported
        return max((columns for columns in choices if columns[0] == choices[0][0]), key=len)
    return [0] if kinds.get(0) == "number" and _counts_evenly(table) else []


def read(table: Table, columns: list[int], order: str | None, decimal: str | None) -> Times:
    """The times in one column, or in a date's or a year's column and the finer ones after it."""
    first, *finer = columns
    for column in columns:
        if (empty := table.text(column).str.lower().isin([*MISSING])).any():
            raise table.fault(column, empty, f"is no time; fill it in, or {OTHERWISE}")
    typed, kind = table.columns[first], _kind(table, first)
    if types.is_timedelta64_dtype(typed):
        return Times(columns, typed.dt.total_seconds().to_numpy())
    if kind == "clock":
        return Times(columns, _elapsed(table, first))
    if kind == "number" and not finer:
        values = numbers.parse(table, first, decimal)
        if not np.isfinite(values).all():
            raise table.fault(first, ~np.isfinite(values), "is no time; correct it")
        return Times(columns, values)
    if types.is_datetime64_any_dtype(typed):
        local = typed.dt.tz_localize(None)
        zone = typed.dt.tz and (local - typed.dt.tz_convert(None)).dt.total_seconds().to_numpy()
        times = Times(columns, local.to_numpy(), zone)
    else:
        times = Times(columns, *_from_text(table, first, order))
    for column in finer:
        times.values = _refined(times.values, table, column)
    return times


def _part(name: str) -> str | None:
    return next((part for part, words in _PARTS.items() if re.fullmatch(words, name)), None)


def _kind(table: Table, column: int) -> str:
    """What most of a column's cells are: date, clock, number, text or empty."""
    typed = table.columns[column]
    if types.is_datetime64_any_dtype(typed):
        return "date"
    if types.is_timedelta64_dtype(typed):
        return "clock"
    sample = typed.iloc[:: max(1, len(typed) // _SAMPLE) | 1]
    cells = Table([""], [sample], table.rows).text(0).str.lower()
    cells = cells[~cells.isin([*MISSING])]
    if cells.empty:
        return "empty"

    def mostly(pattern: str) -> bool:
        return cells.str.fullmatch(pattern).mean() > 0.9

    if mostly(r"(\d+ days?,? )?\d+:\d\d(:\d\d)?([.,]\d+)?( ?[ap]m)?"):
        return "clock"
    # 19580329 and 1958.03 are dates only under a name that says so, or in the first column.
    packed = r"(1[6-9]|20)\d\d(\.?(0[1-9]|1[0-2])|\.1)(([0-2]\d|3[01])(\d\d){0,3})?(\.0)?"
    if mostly(packed) and (column == 0 or _TIME.fullmatch(without_unit(table.names[column]))):
        steps = np.diff(pd.to_numeric(table.text(column)[:_SAMPLE], errors="coerce"))
        if not cells.str.fullmatch(r"\d{10}(\.0)?").all() or np.ptp(steps) > 70:  # not Unix time
            return "date"
    if mostly(r"[-+−]?(\d[\d ,']*\.?|[\d.]*,|\.)\d*(e[-+]?\d+)?"):
        return "number"
    days = dates.split_clock(cells)[0]
    read = max(np.mean(~np.isnat(dates.days(days, order))) for order in dates.ORDERS)
    return "date" if read > 0.5 else "text"


def _roughly(table: Table, column: int) -> pd.Series:
    """A column as numbers, read well enough to see whether it counts."""
    return pd.to_numeric(table.text(column).str.replace(",", "."), errors="coerce").astype(float)


def _could_count(table: Table, column: int, groups: np.ndarray) -> bool:
    """Whether a column mostly moves one way, or is a shuffled range of whole numbers."""
    values = _roughly(table, column)
    one_way = abs(np.sign(values.groupby(groups).diff()).mean()) > 0.8
    return one_way or bool((values % 1 == 0).all() and np.ptp(values) < len(values))


def _counts_evenly(table: Table) -> bool:
    """Whether the first column rises or falls in equal steps, and is no mere numbering of rows."""
    values = _roughly(table, 0).to_numpy()
    steps = np.diff(values)
    if len(steps) < 2 or not np.isfinite(values).all():
        return False
    step = np.median(steps)
    numbering = abs(step) == 1 and values.min() in (0, 1)
    return step != 0 and not numbering and np.mean(np.isclose(steps, step, rtol=0.02, atol=0)) > 0.9


def _elapsed(table: Table, column: int) -> np.ndarray:
    """Seconds from cells such as 23:59:58, which go on counting after midnight."""
    cells = table.text(column)
    rest, seconds, _ = dates.split_clock(cells)
    if (rest == "").all() and not np.isnan(seconds).any():
        return np.unwrap(seconds, period=86400)
    cells = cells.str.replace(r"^(\d+:\d\d([.,]\d+)?)$", r"0:\1", regex=True).str.replace(",", ".")
    seconds = pd.to_timedelta(cells, errors="coerce").dt.total_seconds().to_numpy()
    if np.isnan(seconds).any():
        raise table.fault(column, np.isnan(seconds), "is not a time; correct it")
    return seconds


def _from_text(
    table: Table, column: int, order: str | None
) -> tuple[np.ndarray, np.ndarray | None]:
    cells = table.text(column).str.replace(r"^(\d+)\.0$", r"\1", regex=True)
    if cells.str.fullmatch(r"\d{4}\.(0[1-9]|1[0-2]?)").all() and cells.str.contains(r"\.0").any():
        cells = cells.str.replace(r"\.1$", ".10", regex=True)  # October, saved as a number
    text, seconds, offsets = dates.split_clock(cells)
    readings = {name: dates.days(text, name) for name in ([order] if order else dates.ORDERS)}
    faults = {name: np.isnat(days) | np.isnan(seconds) for name, days in readings.items()}
    valid = [name for name in readings if not faults[name].any()]
    if not valid:
        problem = f"is not a date like the others; correct it, or {OTHERWISE}"
        raise table.fault(column, min(faults.values(), key=np.sum), problem)
    differs = np.any([readings[name] != readings[valid[0]] for name in valid], axis=0)
    if differs.any():
        valid = [name for name in valid if _is_regular(readings[name])]
        if len(valid) != 1:
            problem = "can be read in several orders; give --dates dmy, mdy or ymd"
            raise table.fault(column, differs, problem)
        first = int(np.argmax(differs))
        table.notes.append(
            f"{quoted(cells.iloc[first])} was read as {readings[valid[0]][first]}, since only that "
            "order of day, month and year gives even steps. --dates sets the order."
        )
    days = readings[valid[0]]
    if text.str.fullmatch(r"\D+\d\d?|\d\d?\D+").all():  # Jan-05 is a month of 2005, or a day
        months = days.astype("M8[M]").astype(int) % 12
        if np.ptp(months) and np.mean(np.diff(months) == 0) > 0.5 > np.mean(np.diff(days) == 0):
            raise table.fault(column, cells != "", f"has no year; add it, or {OTHERWISE}")
    return days + np.round(seconds * 1e6).astype("m8[us]"), offsets


def _is_regular(days: np.ndarray) -> bool:
    """Whether dates fill at least half of the steps that they span."""
    steps = np.diff(np.unique(days)).astype(float)
    return not len(steps) or steps.mean() <= 2 * np.median(steps)


def _refined(times: np.ndarray, table: Table, column: int) -> np.ndarray:
    """The `times` moved on by a column of months, days, hours or the like."""
    if _kind(table, column) == "clock":
        seconds = dates.split_clock(table.text(column))[1]
        if np.isnan(seconds).any():
            raise table.fault(column, np.isnan(seconds), "is not a time of day; correct it")
        return times + np.round(seconds * 1e6).astype("m8[us]")
    part = _part(without_unit(table.names[column]))
    if part in (None, "year"):
        raise DataError(
            f"--time: after a date or a year come columns named {', '.join([*_PARTS][1:])}, "
            f"or a time of day, but not {quoted(table.names[column])}"
        )
    cells = table.text(column)
    words = {word: dates.month_number(word) for word in cells.unique()} if part == "month" else {}
    values = pd.to_numeric(cells.str.lstrip("QqMmWw"), errors="coerce").astype(float)
    values = values.fillna(cells.map(words).astype(float)).to_numpy()
    low, high, size, unit = {
        "quarter": (1, 4, 3, "M"),
        "month": (1, 12, 1, "M"),
        "week": (1, 53, 7, "D"),
        "day": (1, 366, 1, "D"),
        "hour": (0, 24, 3600e6, "us"),
        "minute": (0, 59, 60e6, "us"),
        "second": (0, 61, 1e6, "us"),
    }[part]
    if (bad := ~((low <= values) & (values <= high))).any():
        raise table.fault(column, bad, f"is no {part}; correct it, or {OTHERWISE}")
    start = times.astype(f"M8[{unit}]")
    if part == "week":  # week 1 is the one that has 4 January
        start = np.busday_offset(start + 3, 0, roll="backward", weekmask="Mon")
    return (start + np.round((values - low) * size).astype(f"m8[{unit}]")).astype("M8[us]")
