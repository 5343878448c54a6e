"""Times in their many spellings, even steps, gaps and recordings."""

import numpy as np
import pandas as pd
import pytest

from spikedyn.datasets.userfile import DataError

N = 60
X = np.random.default_rng(0).normal(size=N).round(4)
DAYS = pd.date_range("1999-12-05", periods=N)
MONTHS = pd.date_range("1967-03", periods=N, freq="MS")
HOURS = pd.date_range("2023-10-28", periods=N, freq="h")
BERLIN = pd.date_range("2023-10-28", periods=N, freq="h", tz="Europe/Berlin")
SPRING = pd.date_range("2023-03-25", periods=N, freq="h", tz="Europe/Berlin")


def backwards(**columns):
    """A file with the newest row first, which only a reader of its times can put right."""
    return pd.DataFrame({**columns, "x": X})[::-1].to_csv(index=False)


def spelled(times, *patterns):
    return [(times.strftime(pattern), times) for pattern in patterns]


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        *spelled(DAYS, "%F", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%-d.%-m.%Y", "%-m/%-d/%y"),
        *spelled(DAYS, "%Y%m%d", "%d-%b-%y", "%B %-d, %Y", "%a, %d %b %Y", "%Y年%m月%d日"),
        *spelled(DAYS, "%d%b%Y", "%A, %B %dth %Y", "%FT00:00:00Z", "%d.%m.%y"),
        *spelled(MONTHS, "%Y-%m", "%m/%Y", "%b %Y", "%b-%y", "%Y%m", "%YM%m", "%Y.%m"),
        *spelled(MONTHS, "%d/%m/%Y", "%m/%d/%Y", "%Y %B"),
        *spelled(HOURS, "%F %T", "%FT%T.%f", "%m/%d/%Y %I:%M %p", "%d.%m.%Y %H:%M", "%c"),
        *spelled(HOURS, "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%dT%H%M%SZ", "%F %T UTC", "%F %-I%p"),
        (DAYS.strftime("%-d. %B %Y").str.replace("December", "Dezember"), DAYS),
        (MONTHS.strftime("%b %Y").str.replace("Aug", "août").str.replace("Jul", "juil."), MONTHS),
        (MONTHS.year + MONTHS.month / 100, MONTHS),
    ],
    ids=lambda cells: str(cells[0]),
)
def test_spellings_of_dates(read, cells, times):
    series = read(backwards(when=cells))
    assert np.array_equal(series.target, X)
    assert np.array_equal(series.time, times)


@pytest.mark.parametrize(
    ("columns", "step"),
    [
        ({"date": pd.date_range("2000", periods=N, freq="ME")}, "1 month"),
        ({"date": pd.date_range("1700", periods=N, freq="YS")}, "1 year"),
        ({"date": pd.date_range("2000", periods=N, freq="28D")}, "4 weeks"),
        ({"date": pd.date_range("2000", periods=N, freq="B")}, "1 working day"),
        ({"date": pd.period_range("2000", periods=N, freq="Q")}, "3 months"),
        ({"date": pd.period_range("2000", periods=N, freq="W")}, "1 week"),
        ({"w": pd.date_range("2020", periods=N, freq="W").strftime("%G-W%V")}, "1 week"),
        ({"date": BERLIN}, "1 hour"),
        ({"date": SPRING.strftime("%F %T %Z")}, "1 hour"),
        ({"date": pd.date_range("2023-10", periods=N, tz="Europe/Berlin")}, "1 day"),
        ({"Year": MONTHS.year, "Month": MONTHS.month}, "1 month"),
        ({"month": MONTHS.month_name(), "year": MONTHS.year}, "1 month"),
        ({"year": DAYS.year, "month": DAYS.month, "day": DAYS.day}, "1 day"),
        ({"year": DAYS.year, "doy": DAYS.day_of_year}, "1 day"),
        ({"year": 2000 + np.arange(N) // 4, "quarter": ["Q1", "Q2", "Q3", "Q4"] * 15}, "3 months"),
        ({"Date": HOURS.date, "Time": HOURS.time}, "1 hour"),
        ({"date": HOURS.date, "hour": HOURS.hour + 1}, "1 hour"),
        ({"clock": pd.date_range("2000-01-01 23:30", periods=N, freq="min").time}, "60"),
        ({"elapsed": pd.to_timedelta(np.arange(N), "h")}, "3600"),
        ({"Time (s)": np.round(np.arange(N) / 256, 3)}, "0.0039"),
        ({"time_ms": 1_700_000_000_000 + 10 * np.arange(N)}, "10"),
        ({"timestamp": 1_701_010_100 + np.arange(N)}, "1"),
        ({"year": np.round(1958 + np.arange(N) / 12, 2)}, "0.0834"),
        ({"recorded": ["2024-05-17"] * N, "t": np.arange(N) / 2}, "0.5"),
        ({"u": X, "T": np.arange(N) / 2}, "0.5"),
        ({"u": X, "sample": np.arange(N)}, "1"),
        ({"anything": 1700 + np.arange(N)}, "1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "+".join(value),
)
def test_even_steps(read, columns, step):
    series = read(backwards(**columns))
    assert np.array_equal(series.target, X)
    assert any(note.endswith(f"one step is {step}.") for note in series.notes), series.notes


@pytest.mark.parametrize("index", [BERLIN, MONTHS.to_period(), DAYS.date, HOURS - HOURS[0]])
def test_the_index_of_a_parquet_file(read, index):
    assert np.array_equal(read(pd.DataFrame({"x": X}, index)[::-1].to_parquet()).target, X)


def test_day_and_month_are_not_guessed(read):
    text = backwards(date=[f"01/02/{year}" for year in range(1900, 1900 + N)])
    with pytest.raises(DataError, match=r'row 2, column "date": "01/02/1959".*--dates dmy'):
        read(text)
    assert read(text, dates="dmy").time[0] == np.datetime64("1900-02-01")
    assert read(text, dates="mdy").time[0] == np.datetime64("1900-01-02")


def test_daylight_saving_on_a_clock_without_a_zone(read):
    autumn, spring = (backwards(date=times.tz_localize(None)) for times in (BERLIN, SPRING))
    with pytest.raises(DataError, match=r"row 35.*row 34.*--timezone"):
        read(autumn)
    assert np.isnan(read(spring).target).sum() == 1
    for text in (autumn, spring):
        assert np.array_equal(read(text, timezone="Europe/Berlin").target, X)
    with pytest.raises(DataError, match="--timezone Mars: unknown"):
        read(autumn, timezone="Mars")


def forwards(times, **columns):
    return pd.DataFrame({"time": times, "x": X, **columns})


def changed(times, position, value):
    return forwards([*times[:position], value, *times[position + 1 :]]).to_csv(index=False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed(range(N), 10, 10.5), 'row 12: the time "10.5" is 1.5 after that of row 11'),
        (changed(range(N), 10, 9), 'row 12: the time "9" is also that of row 11.*--group'),
        (changed(range(N), 10, None), 'row 12, column "time": "" is no time'),
        (changed(range(N), 10, "soon"), 'row 12, column "time": "soon"'),
        (changed(range(N), N - 1, 10**15), "before row 61. That is more than half"),
        (changed(DAYS.date, 10, "1999-02-30"), 'row 12, column "time": "1999-02-30" is not a date'),
        (changed(HOURS, 10, "2023-10-28 10:61:00"), "row 12.*is not a date"),
        (forwards(DAYS.strftime("%b-%d")).to_csv(index=False), "has no year"),
    ],
)
def test_faulty_times_name_the_row(read, text, message):
    with pytest.raises(DataError, match=message):
        read(text)
    assert np.array_equal(read(text, time=[]).target, X)


def test_shuffled_and_doubled_rows_are_put_right_and_noted(read):
    frame = forwards(DAYS)
    series = read(pd.concat([frame.sample(frac=1, random_state=0), frame[:2]]).to_csv())
    assert np.array_equal(series.target, X)
    assert "sorted by time" in series.notes[0]
    assert "Dropped 2 rows (the first is row 62)" in series.notes[1]


def test_a_measurement_is_not_taken_for_the_time(read):
    columns = {"voltage": np.arange(N) / 7, "day": np.arange(N) % 7, "T": X + 20, "min": X - 5}
    series = read(backwards(**columns), "x", "voltage")
    assert np.array_equal(series.target, X[::-1])
    assert "No column looks like a time" in series.notes[0]


def test_a_gap_takes_nothing_from_the_future_and_invents_no_target(read):
    frame = forwards(DAYS, u=np.arange(N) * 1.0)
    frame.loc[30, "u"] = frame.loc[40, "x"] = np.nan
    series = read(frame.drop([10, 11, 12]).to_csv(index=False), "x", "u", "x")
    held = np.arange(N)
    held[[10, 11, 12, 30]] = 9, 9, 9, 29
    assert np.array_equal(series.inputs[:, 0], held)
    assert series.inputs[[12, 40], 1].tolist() == [X[9], X[39]]
    assert np.flatnonzero(np.isnan(series.target)).tolist() == [10, 11, 12, 40]
    assert series.row[9:14].tolist() == [11, 0, 0, 0, 12]
    assert any("3 of 60 steps have no row" in note and "row 12" in note for note in series.notes)


def test_a_recording_starts_once_every_input_is_known(read):
    series = read("a,b,x\n7,,1\n,,2\n,8,3\n5,6,4\n4,3,\n", "x", "a", "b")
    assert series.inputs.tolist() == [[7, 8], [5, 6]]
    assert series.target.tolist() == [3, 4]


def test_a_lone_missing_value_keeps_its_step(read):
    series = read(pd.DataFrame({"x": [1, np.nan, 3]}).to_csv(index=False))
    np.testing.assert_array_equal(series.target, [1, np.nan, 3])


def test_interleaved_recordings_of_different_lengths(read):
    frame = forwards([*range(25), *range(35)], run=["007"] * 25 + ["7"] * 35)
    frame.loc[25, "x"] = np.nan
    text = frame.sort_values("time", kind="stable").to_csv(index=False)
    series = read(text, group="RUN")
    assert series.recordings == ["007", "7"]
    assert series.recording.tolist() == [0] * 25 + [1] * 34
    assert np.array_equal(series.inputs[:, 0], np.delete(X, 25))  # nothing is held across them
    with pytest.raises(DataError, match="--group"):
        read(text)


@pytest.mark.parametrize(
    ("times", "runs", "message"),
    [
        ([*range(40), *range(0, 40, 2)], ["a"] * 40 + ["b"] * 20, "row 43.*usual step is 1"),
        (range(N), ["a"] * 59 + [""], "row 61.*names no recording"),
        (range(N), ["a"] * 59 + ["A"], "row 61.*only in case"),
    ],
)
def test_faulty_recordings(read, times, runs, message):
    with pytest.raises(DataError, match=message):
        read(forwards(times, run=runs).to_csv(index=False), group="run")


@pytest.mark.parametrize("order", [1, -1])
def test_a_column_for_each_month_becomes_one_series(read, order):
    names = pd.date_range("2000", periods=12, freq="MS").strftime("%b").str.upper()
    wide = pd.DataFrame(X.reshape(5, 12), pd.Index(range(1950, 1955), name="YEAR"), names)
    text = wide[::order].to_csv()
    assert np.array_equal(read(text, None).target, X)
    assert np.array_equal(read(text, "feb").target, X[1::12])


def test_dated_recordings_are_put_in_the_order_of_their_starts(read):
    series = read(backwards(date=DAYS, run=np.repeat([*"bca"], 20)), group="run")
    assert series.recordings == [*"bca"]
    assert np.array_equal(series.target, X)
