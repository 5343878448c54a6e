"""Tell a file's format from its first bytes, and read it into a `Table`."""

import codecs
import csv
import gzip
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from spikedyn.datasets.userfile import delimited
from spikedyn.datasets.userfile.table import DataError, Table, too_long
from spikedyn.methods import MOST_ROWS

_EXPORT = "save it as CSV, TSV, parquet or .npy"
_OTHER_FORMATS = {
    b"PK\x03\x04": "a spreadsheet or an archive (.xlsx, .ods, .npz or .zip)",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB ": "a MATLAB file",
    b"ARROW1": "a Feather file",
    b"%PDF": "a PDF",
    b"\x80\x04\x95": "a pickle",
    b"\x80\x05\x95": "a pickle",
}
# UTF-32's mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_table(path: Path, wanted: Sequence[str] = (), decimal: str | None = None) -> Table:
    """The cells of a file. The `wanted` names and the `decimal` mark help to find its layout."""
    if not path.is_file():
        raise DataError("is a folder; name one file" if path.is_dir() else "no such file")
    with path.open("rb") as file:
        start = file.read(8)
    for signature, kind in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise DataError(f"is {kind}; {_EXPORT}")
    try:
        if start.startswith(b"PAR1"):
            return _parquet(path)
        if start.startswith(b"\x93NUMPY"):
            return _npy(path)
        if path.suffix.lower() in (".parquet", ".npy"):
            raise DataError(f"is not the {path.suffix} file that its name says; {_EXPORT}")
        return _text(path, start.startswith(b"\x1f\x8b"), wanted, decimal)
    except (pa.ArrowException, OSError, EOFError, UnicodeError, zlib.error, csv.Error) as error:
        raise DataError(f"is damaged or cut short ({error}); save it again") from None


def _text(path: Path, zipped: bool, wanted: Sequence[str], decimal: str | None) -> Table:
    opener = gzip.open if zipped else open
    with opener(path, "rb") as file:
        encoding = _encoding(file.read(4096))
    try:
        with opener(path, "rt", encoding=encoding) as lines:
            return delimited.read(lines, wanted, decimal)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise
    with opener(path, "rt", encoding="cp1252", errors="backslashreplace") as lines:
        table = delimited.read(lines, wanted, decimal)
    table.notes.insert(0, "The file is not UTF-8, so it was read as Windows-1252 (Latin-1).")
    return table


def _encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if b"\0" not in start:
        return "utf-8-sig"
    # In UTF-16, every other byte of a digit or a Latin letter is zero.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    raise DataError(f"is not text, since it has zero bytes; {_EXPORT}")


def _parquet(path: Path) -> Table:
    with pq.ParquetFile(path) as file:
        if file.metadata.num_rows > MOST_ROWS:
            raise too_long()
        stored = file.read()
    # A pandas index is stored as the last columns, or as three numbers if it is a range.
    index = (stored.schema.pandas_metadata or {}).get("index_columns", [])
    columns = [(name, stored.column(i).to_pandas()) for i, name in enumerate(stored.column_names)]
    columns.sort(key=lambda column: column[0] not in index)
    for part in index:
        if isinstance(part, dict) and part["name"] is not None:
            values = pd.Series(range(part["start"], part["stop"], part["step"]))
            if len(values) == len(stored):
                columns.insert(0, (str(part["name"]), values))
    names = ["" if name.startswith("__index_level_") else name for name, _ in columns]
    periods = [c.dt.start_time if isinstance(c.dtype, pd.PeriodDtype) else c for _, c in columns]
    return Table(names, periods, np.arange(1, len(stored) + 1))


def _npy(path: Path) -> Table:
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    except ValueError as error:
        raise DataError(
            f"is cut short, or holds Python objects ({error}); save an array of numbers"
        ) from None
    shape, array, notes = array.shape, np.atleast_1d(array.squeeze()), []
    if array.ndim > (1 if array.dtype.names else 2):
        raise DataError(f"has the shape {shape}; save a row for each step, and a column per signal")
    if array.ndim == 2 and array.shape[1] > array.shape[0]:
        array = array.T
        notes = [f"The array has the shape {shape}, so its longer axis was taken as time."]
    if len(array) > MOST_ROWS:
        raise too_long()
    if array.dtype.names:
        named = {name: array[name] for name in array.dtype.names if array[name].ndim == 1}
    else:
        named = {str(i): column for i, column in enumerate(np.atleast_2d(array.T))}
    columns = [pd.Series(np.array(c, dtype=c.dtype.newbyteorder("="))) for c in named.values()]
    return Table([*named], columns, np.arange(1, len(array) + 1), notes, bool(array.dtype.names))
