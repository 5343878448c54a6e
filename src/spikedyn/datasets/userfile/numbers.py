"""Turn a column into numbers, however they are spelled."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.api import types

from spikedyn.datasets.userfile.table import MISSING, Table, counted, quoted

_EXPONENT = r"(?:[eE][-+]?\d+)?"
# Thousands come in threes, or in the twos of the Indian system.
_WITH_POINT = rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:,\d{{2,3}})*,\d{{3}})(?:\.\d*)?|\.\d+){_EXPONENT}"
_WITH_COMMA = rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\.\d{{3}})+)(?:,\d*)?|,\d+){_EXPONENT}"
_SPACED = r"[-+]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?"
_UNIT = r"[$€£¥₹%]|[A-Za-z°µμΩ][A-Za-z°µμΩ/²³]*"
_TRUTH = {"true": "1", "false": "0", "yes": "1", "no": "0"}
# Loggers and weather services write these where nothing was measured.
_CODES = [99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767]
_CODES += [-code for code in (*_CODES, 9.99, 99, 999.25, 32768)]
_LARGEST = 1e100  # a larger value overflows when the methods square it


def measured(table: Table, column: int, decimal: str | None, missing: Sequence[str]) -> np.ndarray:
    """A column of measurements, with NaN wherever the file says that there is none.

    A code such as -999 counts as missing if it lies far from all the other values. The markers in
    `missing` replace that guess.
    """
    values = parse(table, column, decimal, missing)
    if missing:
        codes = pd.to_numeric(pd.Series(missing).str.replace(",", "."), errors="coerce").dropna()
    else:
        codes = _far_codes(values)
    for code in codes:
        if (found := _equal(values, code)).any():
            values[found] = np.nan
            table.notes.append(
                f"In {quoted(table.names[column])}, {code:g} marks a missing value in "
                f"{counted(table.rows[found], 'row')}."
                + ("" if missing else " If it is a measurement, give --missing none.")
            )
    if (huge := np.abs(values) > _LARGEST).any():
        raise table.fault(column, huge, "is infinite or too large; correct it, or leave it empty")
    return values


def parse(
    table: Table, column: int, decimal: str | None = None, missing: Sequence[str] = ()
) -> np.ndarray:
    """A column as floats. An empty cell, a usual marker or one of `missing` gives NaN."""
    typed = table.columns[column]
    if types.is_complex_dtype(typed):
        raise table.fault(column, typed.notna(), "is complex; save its two parts as two columns")
    if types.is_numeric_dtype(typed):
        return typed.to_numpy(float, copy=True, na_value=np.nan)
    cells = table.text(column)
    lower = cells.str.lower()
    present = ~lower.isin([*MISSING, *(marker.strip().lower() for marker in missing)])
    if lower[present].isin([*_TRUTH]).all():
        cells = lower.map(_TRUTH).astype("str")
    cells = _signed(_without_unit(cells[present], table, column))
    spaced = cells.str.fullmatch(_SPACED)
    cells = cells.mask(spaced, cells[spaced].str.replace("[ '’]", "", regex=True))

    mark = decimal or _decimal_mark(cells, table, column)
    fits = cells.str.fullmatch(_WITH_POINT if mark == "." else _WITH_COMMA)
    if not fits.all():
        bad = ~fits.reindex(present.index, fill_value=True)
        other = cells[~fits].iloc[:1].str.fullmatch(f"{_WITH_POINT}|{_WITH_COMMA}").all()
        problem = f'does not fit the column\'s decimal mark "{mark}"; correct it'
        text = "is not a number; correct it, leave it empty, or name it with --missing"
        raise table.fault(column, bad, problem if other else text)
    cells = cells.str.replace("," if mark == "." else ".", "").str.replace(",", ".")
    return cells.astype(float).reindex(present.index).to_numpy(copy=True)


def _signed(cells: pd.Series) -> pd.Series:
    """The cells with a plain minus for −5, (5) and 5-, and with Fortran's 1D3 as 1e3."""
    cells = cells.str.replace("[−–]", "-", regex=True)
    cells = cells.str.replace(r"^(?:\((\d[\d.,]*)\)|(\d[\d.,]*)-)$", r"-\1\2", regex=True)
    return cells.str.replace(r"(\d)[dD]([-+]\d+)$", r"\1e\2", regex=True)


def _without_unit(cells: pd.Series, table: Table, column: int) -> pd.Series:
    """The cells without a currency or a unit, provided that all of them have the same one."""
    for pattern in (r"^([-−(]?)([$€£¥₹]|[A-Z]{3} ) ?(.*\d.*)$", rf"^(.*\d) ?({_UNIT})(\)?)$"):
        if len(cells) and cells.str.fullmatch(pattern).all():
            units = cells.str.replace(pattern, r"\2", regex=True)
            if units.nunique() == 1:
                name, unit = quoted(table.names[column]), quoted(units.iloc[0].strip())
                table.notes.append(f"The unit {unit} was dropped from every value of {name}.")
                return cells.str.replace(pattern, r"\1\3", regex=True)
    return cells


def _decimal_mark(cells: pd.Series, table: Table, column: int) -> str:
    """The mark that more cells fit. Where all fit both, as 1,234 does, the rest must decide."""
    point, comma = (cells.str.fullmatch(style).sum() for style in (_WITH_POINT, _WITH_COMMA))
    marked = cells.str.contains("[.,]")
    if point != comma or point < len(cells) or not marked.any():
        return "." if point >= comma else ","
    example = cells[marked].iloc[0]
    mark = "." if "." in example else ","
    one_kind = cells[marked].str.contains(mark, regex=False).all()
    if one_kind and marked.all() and mark == "." and table.delimiter != ";":
        return "."
    # If every cell has the mark, the readings differ by a factor of 1000, which changes no score.
    if one_kind and (marked.all() or mark == table.delimiter):
        chosen, other = (".", ",") if mark in (".", table.delimiter) else (",", ".")
        value = example.replace(",", "." if chosen == "," else "")
        table.notes.append(
            f"In {quoted(table.names[column])}, {example} was read as {value}. "
            f'If that is wrong, give --decimal "{other}".'
        )
        return chosen
    raise table.fault(
        column,
        marked.reindex(table.columns[column].index, fill_value=False),
        'may have decimals or thousands; give the decimal mark, as --decimal "." or --decimal ","',
    )


def _equal(values: np.ndarray, code: float) -> np.ndarray:
    return (values == code) | (values == float(np.float32(code)))


def _far_codes(values: np.ndarray) -> list[float]:
    """The usual codes for a missing value that occur, and that no measurement comes near."""
    fills = np.unique(values[(np.abs(values) >= 1e20) & np.isfinite(values)])  # as in netCDF
    codes = [code for code in _CODES if _equal(values, code).any()]
    codes += [*fills] if len(fills) == 1 else []
    others = values[np.isfinite(values) & ~np.any([_equal(values, c) for c in codes], axis=0)]
    if not codes or len(np.unique(others)) < 2:
        return []
    low, high = others.min(), others.max()
    reach = high - low
    return [c for c in codes if c > high + reach or c < low - reach or (c <= -99 and low >= 0)]
