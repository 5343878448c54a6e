"""Put the rows of each recording in order of time, on steps of one length."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from spikedyn.datasets.userfile.table import DataError, Table, counted, quoted
from spikedyn.datasets.userfile.times import OTHERWISE, Times

_JITTER = 0.3  # the share of a step by which an interval may be off, as rounded times are
_LONG_GAP = 10  # the steps beyond which an interval need not be a whole number of them
_DAY = np.timedelta64(1, "D")
_UNITS = {"week": 604800, "day": 86400, "hour": 3600, "minute": 60, "second": 1}


@dataclass
class Sampling:
    """For each recording, the positions of its rows in the table and the step of each of them."""

    rows: list[np.ndarray]
    steps: list[np.ndarray]


def arrange(
    table: Table, times: Times, groups: list[np.ndarray], values: np.ndarray, zone: str | None
) -> Sampling:
    """Order the rows of each of the `groups`, and number their steps. A gap skips numbers.

    The rows' `values` tell a row that was saved twice from two measurements at one time.
    """
    if zone and times.offsets is None:
        times.offsets = _offsets(table, times, groups, zone)
    axis, unit = _axis(times)
    groups = _in_order(table, times, axis, groups, values)
    intervals = [np.diff(axis[rows]) for rows in groups]
    pooled = np.concatenate(intervals)
    if not len(pooled):
        return Sampling(groups, [np.zeros(1, int) for _ in groups])
    step = np.quantile(pooled, 0.5, method="lower")
    step = pooled[np.abs(pooled / step - 1) <= _JITTER].mean()
    usual = _duration(step, unit)
    steps, worst = [], 0.0
    for rows, interval in zip(groups, intervals, strict=True):
        counts = np.maximum(np.round(interval / step), 1)
        off = np.abs(interval / step - counts) * (counts <= _LONG_GAP)
        # A recording whose rows are never one step apart was sampled at another rate.
        if (uneven := (off > _JITTER) | (len(counts) > 5 and counts.min() > 1)).any():
            i = int(np.argmax(uneven))
            raise DataError(
                f"row {table.rows[rows[i + 1]]}: the time {_shown(table, times, rows[i + 1])} is "
                f"{_duration(interval[i], unit)} after that of row {table.rows[rows[i]]}, but the "
                f"usual step is {usual}; resample the file to even steps, or {OTHERWISE}"
            )
        worst = max(worst, off.max(initial=0))
        steps.append(np.concatenate([[0], np.cumsum(np.minimum(counts, 1e12))]).astype(np.int64))
    names = ", ".join(quoted(table.names[column] or "the index") for column in times.columns)
    table.notes.append(f"The time is taken from {names}, and one step is {usual}.")
    if worst > 0.01:
        table.notes.append(f"The steps vary by up to {worst:.0%}, and are treated as equal.")
    return Sampling(groups, steps)


def _axis(times: Times) -> tuple[np.ndarray, str]:
    """The times as numbers, in the unit in which their steps are even."""
    local = times.values
    if local.dtype.kind != "M":
        return local, ""
    days, months = local.astype("M8[D]"), local.astype("M8[M]")
    distinct = np.unique(local)
    apart = np.unique(np.diff(distinct))
    # Steps of exactly 28 or 30 days are even as they are, and drift through the months.
    if len(np.unique(months)) == len(distinct) and len(apart) > 1 and apart[0] > 26 * _DAY:
        return months.astype(float), "month"
    if np.ptp(local - days) == 0:  # one time of day, whatever daylight saving does to UTC
        if _DAY in apart and np.is_busday(days).all() and np.ptp(days) > 7 * _DAY:
            return np.busday_count(days.min(), days).astype(float), "working day"
        return days.astype(float) * 86400, "second"
    seconds = (local - local.min()) / np.timedelta64(1, "s")
    return seconds - (0 if times.offsets is None else times.offsets), "second"


def _offsets(table: Table, times: Times, groups: list[np.ndarray], zone: str) -> np.ndarray:
    """How far a zone's clock was ahead of UTC at each row. Their order tells the repeated hour."""
    try:
        rules = ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        raise DataError(f"--timezone {zone}: unknown; give one such as Europe/Berlin") from None
    if times.values.dtype.kind != "M":
        raise DataError(f"--timezone {zone}: the time column has no dates; leave the option out")
    offsets = np.zeros(len(times.values))
    for rows in groups:
        rows = rows[::-1] if times.values[rows[0]] > times.values[rows[-1]] else rows
        local = pd.DatetimeIndex(times.values[rows])
        zoned = local.tz_localize(rules, ambiguous=~local.duplicated(), nonexistent="NaT")
        if zoned.hasnans:
            skipped = np.isin(np.arange(len(offsets)), rows[zoned.isna()])
            raise table.fault(times.columns[0], skipped, f"is a time that {zone} skipped; check it")
        offsets[rows] = (local - zoned.tz_convert(None)).total_seconds()
    return offsets


def _in_order(
    table: Table, times: Times, axis: np.ndarray, groups: list[np.ndarray], values: np.ndarray
) -> list[np.ndarray]:
    ordered, twice, late, backwards = [], [], [], False
    for rows in groups:
        intervals = np.diff(axis[rows])
        if np.all(intervals <= 0) and np.any(intervals < 0):
            backwards = True
        else:
            late += [*table.rows[rows[1:][intervals < 0]]]
        rows = rows[np.argsort(axis[rows], kind="stable")]
        again = np.flatnonzero(np.diff(axis[rows]) == 0)
        first, second = values[rows[again]], values[rows[again + 1]]
        same = ((first == second) | (np.isnan(first) & np.isnan(second))).all(axis=1)
        if not same.all():
            i = again[np.argmin(same)]
            raise _repeated(table, times, rows[i], rows[i + 1])
        twice += [*table.rows[rows[again + 1]]]
        ordered.append(np.delete(rows, again + 1))
    if backwards:
        table.notes.append("The file has the newest row first, so its order was reversed.")
    if late:
        table.notes.append(f"The rows were sorted by time, for {counted(late, 'misplaced row')}.")
    if twice:
        table.notes.append(
            f"Dropped {counted(twice, 'row')} with an earlier row's time and values."
        )
    return ordered


def _repeated(table: Table, times: Times, first: int, second: int) -> DataError:
    remedy = "if the file holds several recordings, name their column with --group"
    if times.values.dtype.kind == "M" and times.offsets is None:
        moment = pd.Timestamp(times.values[second])
        if moment.day_of_week == 6 and 1 <= moment.hour <= 3:
            remedy = "if daylight saving ended then, give the zone, as in --timezone Europe/Berlin"
    return DataError(
        f"row {table.rows[second]}: the time {_shown(table, times, second)} is also that of row "
        f"{table.rows[first]}, with other values; {remedy}. "
        f"Otherwise remove one row, or {OTHERWISE}"
    )


def _shown(table: Table, times: Times, row: int) -> str:
    return quoted(" ".join(str(table.columns[column].iloc[row]) for column in times.columns))


def _duration(length: float, unit: str) -> str:
    if unit == "second":
        unit = next((name for name, size in _UNITS.items() if length >= 0.99 * size), unit)
        length /= _UNITS[unit]
    elif unit == "month" and length % 12 == 0:
        length, unit = length / 12, "year"
    shown = f"{length:.0f}" if length >= 1000 else f"{length:.3g}"
    return f"{shown} {unit}{'s' * (shown != '1')}" if unit else shown
