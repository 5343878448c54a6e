"""Finding the faults in a user's experiment before they can stop the other experiments."""

import csv
import traceback
from collections.abc import Collection
from pathlib import Path

from spikedyn.kit import PipelineError
from spikedyn.pipeline import imports
from spikedyn.utils.paths import PUBLISHED


def describe(name: str, error: BaseException) -> str:
    """One line that starts with `name`, and gives the error and its place in the user's code."""
    if isinstance(error, PipelineError):
        return str(error) if str(error).startswith((f"{name}.", f"{name}:")) else f"{name}: {error}"
    frames = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
    own = [(file, line) for file, line in frames if imports.is_users(file)]
    place = f"{own[-1][0]}, line {own[-1][1]}: " if own else ""
    return f"{name}: {place}{type(error).__name__}: {error}"


def claim_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a ``claims.csv``, or none if there is no such file."""
    lines = path.read_text(encoding="utf-8-sig").splitlines(keepends=True) if path.exists() else []
    return list(csv.DictReader(lines))


def check_claims(path: Path, measured: Collection[str], taken: Collection[str]) -> set[str]:
    """The ids in a user's ``claims.csv``. It must have a row for each claim that is `measured`."""
    columns, ids = list(claim_rows(PUBLISHED / "claims.csv")[0]), set()
    for row in claim_rows(path):
        if not set(columns) <= set(row) or None in row:
            raise PipelineError(f"{path}: should have the columns {','.join(columns)}")
        if row["id"] in taken or row["id"] in ids:
            raise PipelineError(f"{path}: there is already a claim {row['id']}; rename it")
        ids.add(row["id"])
        for column in ("published", "accept_low", "accept_high"):
            try:
                float(row[column] or 0)
            except ValueError:
                raise PipelineError(f"{path}: {column} of {row['id']} is not a number") from None
    if missing := sorted(set(measured) - ids):
        raise PipelineError(f"{path}: has no row for the claim {missing[0]}; add one")
    return ids
