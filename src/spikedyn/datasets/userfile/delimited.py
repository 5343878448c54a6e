"""Read the rows of a text file, and set aside those that are not data."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np
import pandas as pd

from spikedyn.datasets.userfile import layout
from spikedyn.datasets.userfile.layout import COMMENT, Layout, Row
from spikedyn.datasets.userfile.table import DataError, Table, counted, quoted, too_long
from spikedyn.methods import MOST_ROWS

_HEAD = 1000  # the lines from which the layout is found
_FOOTER = 30  # the most rows that a footer may have
_BLOCK = 10_000  # rows are packed a block at a time, since Python's strings take far more memory
_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average)\b", re.IGNORECASE)


def read(lines: Iterator[str], wanted: Sequence[str], decimal: str | None) -> Table:
    """The table in the lines of a CSV, TSV or similar file."""
    head = list(islice(lines, _HEAD))
    found = layout.find(head, wanted, decimal)
    skipped: dict[str, list[int]] = defaultdict(list)
    for number, line in enumerate(head[: found.start - 1], 1):
        if line.strip(" \t\n,;") and number != found.header:
            skipped["title or comment row" if number < found.header else "heading row"] += [number]
    has_comments = not any(map(COMMENT.match, head[found.start - 1 : found.start]))
    body = _blanked(chain(head, lines), found.start, has_comments, skipped)
    rows = _data(layout.split(body, found.delimiter), found, skipped)

    blocks, numbers, pending = [], [], list(islice(rows, _FOOTER))
    while pending:
        more = list(islice(rows, _BLOCK))
        pending += more
        while not more and pending and _is_footer(pending[-1][1], found):
            skipped["footer row"].append(pending.pop()[0])
        ready, pending = (pending[:-_FOOTER], pending[-_FOOTER:]) if more else (pending, [])
        numbers += [number for number, _ in ready]
        if len(numbers) > MOST_ROWS:
            raise too_long()
        blocks.append(pd.DataFrame([_fitted(row, found, skipped) for row in ready], dtype="str"))
    if not numbers:
        raise DataError("has no rows of numbers")

    short = skipped.pop("short", [])
    skipped["blank row"] = [n for n in skipped["blank row"] if numbers[0] < n < numbers[-1]]
    notes = [f"Skipped {counted(where, kind)}." for kind, where in skipped.items() if where]
    if short:
        notes.append(f"The last cells of {counted(short, 'short row')} count as missing.")
    frame = pd.concat([block for block in blocks if len(block)], ignore_index=True)
    names = [name.strip() for name in found.names or map(str, range(found.width))]
    used = [i for i, name in enumerate(names) if (name and found.names) or (frame[i] != "").any()]
    columns = [frame[i] for i in used]
    named = bool(found.names)
    return Table(
        [names[i] for i in used], columns, np.array(numbers), notes, named, found.delimiter
    )


def _blanked(
    lines: Iterable[str], start: int, has_comments: bool, skipped: dict[str, list[int]]
) -> Iterator[str]:
    """The lines with the comments and all above the data made empty, so they keep their numbers."""
    for number, line in enumerate(lines, 1):
        if number < start:
            yield "\n"
        elif not line.strip(" \n\x1a"):
            skipped["blank row"].append(number)
            yield "\n"
        elif has_comments and COMMENT.match(line):
            skipped["comment row"].append(number)
            yield "\n"
        else:
            yield line


def _data(rows: Iterable[Row], found: Layout, skipped: dict[str, list[int]]) -> Iterator[Row]:
    for number, cells in rows:
        joined = "".join(cells)
        if "\n" in joined and joined.count(found.delimiter or "\n") >= max(found.width - 1, 1):
            # A quoted cell may have several lines, but these are whole rows.
            for line in joined.split("\n")[1:]:
                parts = line.split(found.delimiter or None)
                if len(parts) >= found.width and any(map(layout.is_value, parts)):
                    raise DataError(f"row {number}: a quotation mark is never closed; remove it")
        if cells == found.names:
            skipped["repeated header"].append(number)
        elif joined.strip() or (len(cells) == found.width == 1):  # pandas writes a lone NaN as ""
            yield number, cells
        elif cells:
            skipped["blank row"].append(number)


def _is_footer(cells: list[str], found: Layout) -> bool:
    """Whether one of the last rows is a total or a remark."""
    if not found.valued:
        return False
    lead = cells[found.valued[0]].strip() if found.valued[0] < len(cells) else ""
    if _SUMMARY.match(cells[0].strip()) and not layout.is_value(lead):
        return True
    remark = len(cells) < found.width or not any(cells[1:]) or found.delimiter == " "
    if found.width == 1:  # one word in a lone column may as well be a faulty value
        return bool(re.search(r"[^\W\d]{3}.*[ :]|\d [^\W\d]{4}", lead))
    if re.match(r"\W?\d+ (rows|records|lines)\b", " ".join(cells)):
        return True
    values = [i for i in found.valued if i < len(cells) and layout.is_value(cells[i])]
    return layout.is_text(cells[0]) and not layout.is_value(lead) and (remark or not values)


def _fitted(row: Row, found: Layout, skipped: dict[str, list[int]]) -> list[str]:
    """A row's cells, one for each column."""
    number, cells = row
    if len(cells) == found.width:
        return cells
    if "".join(cells[found.width :]).strip() or found.delimiter == " ":
        remedy = {
            " ": "separate the columns with commas or tabs",
            ",": "a number or a text with a comma in it needs quotation marks",
        }.get(found.delimiter, "correct the row")
        raise DataError(
            f"row {number}: {quoted(found.delimiter.join(cells))} has {len(cells)} cells, "
            f"but the table has {found.width} columns; {remedy}"
        )
    if len(cells) < found.width and (found.names or ["named"])[-1]:
        skipped["short"].append(number)
    return (cells + [""] * found.width)[: found.width]
