"""Read dates and times of day from text, in the usual spellings and several languages."""

import re
import unicodedata
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

ORDERS = ("dmy", "mdy", "ymd")

# The beginnings of each month's name in English, German, French, Spanish, Italian, Dutch and
# Portuguese, without accents.
_MONTHS = (
    "jan|ene|gen",
    "feb|fev",
    "mar|maa|mae|mrz|mrt",
    "apr|avr|abr",
    "may|mai|mag|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "sep|set",
    "oct|okt|ott|out",
    "nov",
    "dec|dez|dic",
)
_FILLERS = r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(st|nd|rd|th|er)\b|\b(de|of|at)\b"
_CLOCK = (
    r"(?:^|[ t_,]+)(?P<h>\d{1,2}):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]\.?m\b\.?)?"
    r" ?(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[-+])(?P<zh>\d\d?):?(?P<zm>\d\d)?)?(?P<year> \d{4})?$"
)
# Hours east of Greenwich. Only differences matter, so a zone that never changes need not be here.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "cest": 2, "mez": 1}
_ZONES |= {"mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7}
_ZONES |= {"mdt": -6, "pst": -8, "pdt": -7, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}


def month_number(word: str) -> int | None:
    """The month, from 1 to 12, that a word names."""
    word = unicodedata.normalize("NFKD", word.lower()).encode("ascii", "ignore").decode()
    return next((i for i, starts in enumerate(_MONTHS, 1) if re.match(starts, word)), None)


def split_clock(cells: pd.Series) -> tuple[pd.Series, np.ndarray, np.ndarray | None]:
    """Each cell's date as text, its seconds since midnight, and its zone's seconds east of UTC.

    The seconds are NaN for an impossible time, and for a zone that cannot be related to the others.
    """
    cells = cells.str.lower().str.replace(r"[ t](\d\d?) ?([ap]m)$", r" \1:00 \2", regex=True)
    compact = r"^(\d{8})[ t_]?(\d\d)(\d\d)(\d\d)?(z?)$"
    cells = cells.str.replace(compact, r"\1 \2:\3:\4\5", regex=True)
    cells = cells.str.replace(r":(z?)$", r"\1", regex=True)
    cells = cells.str.replace(r"^(\d{8}|\d{4}-\d\d-\d\d)[ t]?(\d\d)$", r"\1 \2:00", regex=True)
    parts = cells.astype(pd.ArrowDtype(pa.string())).str.extract(_CLOCK).fillna("").astype("str")
    hour, minute, second, zone_hour, zone_minute = (
        parts[name].str.replace(",", ".").replace("", "0").astype(float).to_numpy()
        for name in ("h", "m", "s", "zh", "zm")
    )
    half = parts["half"].str[:1].to_numpy()
    possible = (hour <= np.where(half == "", 24, 12)) & (minute < 60) & (second < 61)
    hour = np.where(half == "", hour, hour % 12 + 12 * (half == "p"))
    seconds = np.where(possible, 3600 * hour + 60 * minute + second, np.nan)
    days = cells.str.replace(_CLOCK, "", regex=True) + parts["year"]
    if not (parts["zone"] + parts["sign"] != "").any():
        return days, seconds, None
    named = parts["zone"].map(_ZONES).to_numpy(float, na_value=np.nan)
    if parts["zone"].nunique() == 1:
        named = np.nan_to_num(named)
    signed = np.where(parts["sign"] == "-", -1, 1) * (zone_hour + zone_minute / 60)
    offsets = 3600 * np.where(parts["sign"] == "", named, signed)
    return days, seconds + 0 * offsets, offsets


def days(cells: pd.Series, order: str) -> np.ndarray:
    """The dates of cells without a clock, with NaT for each that is no date in that `order`.

    The order applies only to the cells that need one, such as 01/02/2024.
    """
    codes, spellings = pd.factorize(cells)
    fields = [_fields(spelling, order) for spelling in spellings]
    century = _centuries({found[0] for found in fields if found and found[0] < 100})
    dates = np.full(len(fields), np.datetime64("NaT", "D"))
    for i, found in enumerate(fields):
        with suppress(ValueError, OverflowError):
            if found:
                dates[i] = date(century.get(found[0], found[0]), *found[1:])
    return dates[codes]


def _fields(text: str, order: str) -> tuple[int, int, int] | None:
    """The year, month and day in a text. A month or a quarter stands for its first day."""
    if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?|(\d{4})[ :-]?m(\d\d?)", text):
        return int(found[1] or found[4]), int(found[2] or found[5]), int(found[3] or 1)
    if found := re.fullmatch(r"(\d{4})\W?q([1-4])|q([1-4])\W?(\d{4})", text):
        return int(found[1] or found[4]), 3 * int(found[2] or found[3]) - 2, 1
    if found := re.fullmatch(r"(\d{4})\W?w(\d\d?)(?:-(\d))?", text):
        with suppress(ValueError):
            day = date.fromisocalendar(int(found[1]), int(found[2]), int(found[3] or 1))
            return day.year, day.month, day.day
    text = re.sub(r"^(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d$", r"\1", text)  # pandas' weekly periods
    text = re.sub("[年月日년월일]", " ", re.sub(_FILLERS, " ", text))
    digits, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    values = [int(part) for part in digits]
    year_first = bool(digits) and len(digits[0]) == 4
    if words:
        month = month_number(words[-1])  # a first word is a weekday in another language
        if not month or len(words) > 2 or len(values) not in (1, 2):
            return None
        if len(values) == 1:
            return values[0], month, 1
        year, day_of_month = values if year_first else values[::-1]
        return year, month, day_of_month
    if len(values) == 3 and (year_first or len(digits[order.index("y")]) in (2, 4)):
        places = dict(zip("ymd" if year_first else order, values, strict=True))
        return places["y"], places["m"], places["d"]
    if len(values) == 2 and 4 in map(len, digits):
        year, month = values if year_first else values[::-1]
        return year, month, 1
    return (values[0], 1, 1) if year_first and len(values) == 1 else None


def _centuries(years: set[int]) -> dict[int, int]:
    """Four digits for each two-digit year, so that all lie in the shortest possible span."""
    if not years:
        return {}
    ordered = sorted(years)
    holes = np.diff(ordered, prepend=ordered[-1] - 100)
    first = ordered[int(np.argmax(holes))]
    start = first + (1900 if first >= 69 or first > ordered[0] or ordered[-1] >= 69 else 2000)
    return {year: start + (year - first) % 100 for year in years}
