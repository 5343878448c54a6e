"""The cells of a file, before any of them is interpreted."""

import re
import unicodedata
from dataclasses import dataclass, field
from difflib import get_close_matches

import numpy as np
import pandas as pd

from spikedyn.methods import MOST_ROWS

_MARKERS = "na n/a n.a. n.a nan -nan +nan nat null none nil missing <na> #n/a #na #nv \\n nd n.d."
MISSING = frozenset(["", *_MARKERS.split(), "-", "--", "---", "–", "—", "?", ".", "..", "...", ":"])
"""The cells that stand for no value, in lower case."""


class DataError(ValueError):
    """A file cannot be used as it is. The message names the place, the value and the remedy."""


@dataclass
class Table:
    """Named columns, each of text or of the type that the file gave it.

    Attributes
    ----------
    rows
        The number by which a message calls each row. In a text file that is its line.
    notes
        Sentences that tell the user what was assumed or changed so far.
    named
        Whether the names come from the file. Otherwise they are 0, 1, 2 and so on.
    """

    names: list[str]
    columns: list[pd.Series]
    rows: np.ndarray
    notes: list[str] = field(default_factory=list)
    named: bool = True
    delimiter: str = ""

    def find(self, name: str, option: str) -> int:
        """The position of the column that the user called `name` in `option`."""
        for spelling in (str, plain, without_unit):
            wanted = name if spelling is str else plain(name)
            found = [i for i, own in enumerate(self.names) if spelling(own) == wanted]
            if len(found) == 1:
                return found[0]
            if found:
                places = " and ".join(str(i + 1) for i in found)
                raise DataError(f"{option} {name}: columns {places} share that name; rename one")
        close = get_close_matches(plain(name), [plain(own) for own in self.names], n=1)
        guess = [own for own in self.names if [plain(own)] == close]
        remedy = f"did you mean {quoted(guess[0])}? The" if guess else "the"
        raise DataError(f"{option} {name}: no such column; {remedy} {self.listing()}")

    def listing(self) -> str:
        """The end of a sentence that names the columns."""
        shown = ", ".join(map(quoted, self.names[:20])) + ", …" * (len(self.names) > 20)
        return f"columns are {shown}" if self.named else f"columns have no names, only {shown}"

    def fault(self, column: int, bad: np.ndarray | pd.Series, problem: str) -> DataError:
        """An error about the first cell of a column for which `bad` is true."""
        first, count = int(np.argmax(bad)), int(np.sum(bad))
        others = f" (and {count - 1:,} more)" if count > 1 else ""
        place = f"row {self.rows[first]}, column {quoted(self.names[column])}"
        return DataError(f"{place}: {quoted(self.columns[column].iloc[first])}{others} {problem}")

    def text(self, column: int) -> pd.Series:
        """A column as trimmed text, which is empty where the file has no value."""
        cells = self.columns[column].astype("str").fillna("")
        cells = cells.str.replace("[\u00a0\u2009\u202f]", " ", regex=True)
        cells = cells.str.replace("[\u200b\u200e\u200f\ufeff]", "", regex=True).str.strip()
        if cells.str.contains("[０-９]").any():  # as typed on a Chinese or Japanese keyboard
            cells = cells.str.normalize("NFKC")
        # Spreadsheets protect text as ="007" or '007.
        return cells.str.replace("""^(?:="(.*)"|'(.*?)'?)$""", r"\1\2", regex=True)


def plain(name: str) -> str:
    """A name without the differences of case, spacing and encoding that people overlook."""
    name = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\s_\-\u200b\ufeff]+", " ", name).strip(" '")


def without_unit(name: str) -> str:
    """The `plain` name, less a unit in brackets at its end."""
    return re.sub(r"\s*[(\[].*[)\]]$", "", plain(name))


def quoted(value: object) -> str:
    """A cell or a name for a message: short, and with no character that a terminal obeys."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value)[:61])
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def counted(rows: np.ndarray | list[int], noun: str) -> str:
    """How many rows there are of a kind, and where the first is: ``2 blank rows (from row 7)``."""
    if len(rows) == 1:
        return f"1 {noun} (row {rows[0]})"
    return f"{len(rows):,} {noun}s (the first is row {min(rows)})"


def too_long(what: str = "the file has") -> DataError:
    return DataError(
        f"{what} more than {MOST_ROWS:,} rows, which is the limit; "
        "keep a part of it, or average it to a longer step"
    )
