"""Find the delimiter, the header and the first row of data in the first lines of a text file."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from spikedyn.datasets.userfile.table import MISSING, DataError, plain, without_unit

Row = tuple[int, list[str]]
"""A line's number and its cells."""

COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/?[AV]\b)|%|//)")  # #N/A and #DIV/0! are cells
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_VALUE = re.compile(
    rf"""[='"(+\-−–$€£¥\s]*[.,]?\d.*|(?:[a-z]+,? )?{_MONTH}[ \-/]\d.*|q[1-4]\W\d+|true|false""",
    re.IGNORECASE,
)
_ONE_NUMBER = re.compile(
    r"\s*[-+−]?((\d+|\d{1,3}([. ]\d{3})+)(,\d+)?|\d{1,3}(,\d{3})*(\.\d+)?)([eE][-+]?\d+)?\s*"
)


@dataclass
class Layout:
    """Where a file's table lies.

    Attributes
    ----------
    names
        The header's cells, or None if there is no header.
    header, start
        The line of the header, and the first line of data.
    valued
        The positions of the columns that hold numbers or dates.
    """

    delimiter: str
    names: list[str] | None
    header: int
    start: int
    width: int
    valued: list[int]


def split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """The rows of `lines`. A space stands for any run of blanks, and "" for no delimiter."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter or "\x1f", skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise DataError(f"row {number}: a quotation mark is never closed; remove it") from None


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a date, rather than a name."""
    return bool(_VALUE.fullmatch(cell.strip()))


def is_text(cell: str) -> bool:
    return cell.strip().lower() not in MISSING and not is_value(cell)


def find(head: list[str], wanted: Sequence[str], decimal: str | None) -> Layout:
    """The layout of a file that begins with the lines `head`."""
    lines = [line for line in head if line.strip(" \t\n,;")]
    # Comments may fill most of the head. Only where all of it is marked is the mark a part of it.
    bare = [line for line in lines if not COMMENT.match(line)]
    body = bare if sum(any(map(str.isdigit, line)) for line in bare) > 1 else lines
    if not body:
        raise DataError("is empty")
    if body[0].lstrip()[:1] in "{<" and body[-1].strip(", \n")[-1:] in "}]>":
        raise DataError("is JSON or markup; save it as CSV, TSV, parquet or .npy")
    delimiter = _delimiter(body, decimal)
    sample = [cells for _, cells in split(body[len(body) // 2 :], delimiter)]
    width = Counter(map(len, sample)).most_common(1)[0][0]
    columns = [[cells[i] for cells in sample if i < len(cells)] for i in range(width)]
    valued = [i for i, c in enumerate(columns) if sum(map(is_value, c)) > sum(map(is_text, c))]

    kept = {*body}
    rows = [row for row in split((x if x in kept else "\n" for x in head), delimiter) if row[1]]
    header = _header(rows, valued, wanted) or _commented_header(head, rows[0][0], delimiter, sample)
    line, names = header or (0, None)
    below = [row for row in rows if row[0] > line]
    # Rows of units follow a header, and a title may precede a table that has none.
    looks = any if names else all
    data = (n for n, cells in below[: 4 if names else None] if looks(_values(cells, valued)))
    start = next(data, below[0][0] if below else line + 1)
    if names and width == 1 and below and not _is_units(below[0][1]):
        start = below[0][0]  # in a lone column, a word is more likely a faulty value than a heading
    elif not names:
        start = min(n for n, cells in below if n == start or _is_partial(cells, valued, width))
    elif len(names) == width - 1 and delimiter in (" ", "\t") and width - 1 in valued:
        names = ["", *names]  # R's write.table gives its row names no heading
    return Layout(delimiter, names, line, start, len(names) if names else width, valued)


def _delimiter(body: list[str], decimal: str | None) -> str:
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', body[0], re.IGNORECASE):
        return declared[1]
    lines = body[len(body) // 2 :]
    if all(map(_ONE_NUMBER.fullmatch, lines[:-3] or lines)) and any("," in x for x in lines):
        # 1,5 is one number or two. A heading without a comma, or a line without one, says one.
        above = [line for line in body if is_text(line)][-1:]
        if decimal == "," or not all("," in line for line in above or lines[:-3]):
            return ""
    # Blanks come before commas if each comma lies within a number, and the heading has none.
    words = [line.split() for line in lines]
    spaced = "," not in body[0] and all(
        len(line) == len(body[0].split()) > 1 and _ONE_NUMBER.fullmatch(line[-1]) for line in words
    )
    for delimiter in "\t;| ," if spaced else "\t;|, ":
        counts = [len(cells) for _, cells in split(lines, delimiter)]
        if sum(count > 1 for count in counts) > len(counts) / 2:
            return "" if delimiter == " " and _has_inner_spaces(body) else delimiter
    return ""


def _has_inner_spaces(body: list[str]) -> bool:
    """Whether the spaces lie within the cells of one column, as in ``1 200`` or ``5 kg``."""
    return len(body[0].split()) == 1 and all(
        re.fullmatch(r"-?\d{1,3}( \d{3})*([.,]\d+)?|\S+ \D+", line.strip()) for line in body[1:]
    )


def _values(cells: list[str], valued: list[int]) -> list[bool]:
    return [i < len(cells) and is_value(cells[i]) for i in valued]


def _is_partial(cells: list[str], valued: list[int], width: int) -> bool:
    """Whether a row belongs to the table, although some of its values are missing or faulty."""
    if len(cells) != width or not valued:
        return False
    return is_value(cells[valued[0]]) or not any(is_text(cells[i]) for i in valued)


def _header(rows: list[Row], valued: list[int], wanted: Sequence[str]) -> Row | None:
    """The row that names the columns, if there is one."""
    first = [cell.strip() for cell in rows[0][1]]
    counting = [str(i) for i in range(len(first))]
    if first in (counting, ["", *counting[:-1]]) and all("." in r[-1] for _, r in rows[1:9]):
        return rows[0]  # pandas numbers the columns that have no names
    complete = [i for i, (_, cells) in enumerate(rows) if valued and all(_values(cells, valued))]
    keys = {plain(name) for name in wanted if not is_value(name)}
    naming = [row for row in rows if keys & {f(c) for c in row[1] for f in (plain, without_unit)}]
    if naming:
        end = min((rows[i][0] for i in complete if rows[i][0] > naming[0][0]), default=rows[-1][0])
        # A title may hold one of the names too, but it is higher and no fuller than the header.
        return max((r for r in naming if r[0] <= end), key=lambda r: (sum(map(bool, r[1])), r[0]))
    above = rows[: complete[0]] if complete else rows[:1]
    full = [row for row in above if _is_heading(row[1], valued)]
    while len(full) > 1 and _is_units(full[-1][1]):
        full.pop()
    return full[-1] if full else None


def _is_heading(cells: list[str], valued: list[int]) -> bool:
    filled = [cells[i].strip() for i in valued if i < len(cells) and cells[i].strip()]
    unnamed = 1 if len(valued) > 1 else 0  # an index has no heading
    wide = len(cells) >= min(len(valued), 2) and len(filled) >= len(valued) - unnamed
    return wide and (not valued or any(map(is_text, filled[:1])))


def _is_units(cells: list[str]) -> bool:
    unit = r"\s*(?!inf)([(\[].*[)\]]|.{0,3}|-+|\w+/\w+)\s*"
    return all(re.fullmatch(unit, cell, re.IGNORECASE) for cell in cells)


def _commented_header(
    head: list[str], first: int, delimiter: str, sample: list[list[str]]
) -> Row | None:
    """The header that `numpy.savetxt` writes, which is the last comment above the data."""
    comments = [(n, line) for n, line in enumerate(head[: first - 1], 1) if COMMENT.match(line)]
    if not comments:
        return None
    number, line = comments[-1]
    for text in (line.lstrip(" #%/"), line):
        for _, cells in split([text], delimiter):
            if len(cells) == len(sample[0]) and any(map(is_text, cells)):
                return number, cells
    return None
