"""``spikedyn compare``: check a run against the baseline, and write a page on what differs."""

from contextlib import suppress
from pathlib import Path

import pandas as pd

from spikedyn.kit import MissingError, StoreError
from spikedyn.pipeline import store
from spikedyn.pipeline.cli.accept import expected_plan
from spikedyn.pipeline.nightly import page
from spikedyn.pipeline.nightly.comparison import Comparison
from spikedyn.pipeline.store import results
from spikedyn.utils.paths import BASELINE


def main(directory: Path) -> int:
    if not any((directory / name).is_dir() for name in ("results/standard", "logs")):
        raise MissingError(f"{directory}: has no run at standard; make one with `spikedyn run`")
    try:
        if not (BASELINE / "claims.csv").exists():
            raise MissingError(f"{BASELINE}: has no claims; record a run with `spikedyn accept`")
        claims = _claims(directory)
        found = Comparison(expected_plan(directory, claims), directory, claims)
    except Exception as error:  # the page of an earlier night must not stay
        page.save(directory, f"# The run could not be compared with the baseline\n\n{error}\n")
        raise
    print(page.write(found))
    print(f"\nThis page is {directory / page.PAGE}.")
    return int(bool(found.problems))


def _claims(directory: Path) -> pd.DataFrame:
    """The run's verdicts. If it left none, a table with no rows that says where its data lay."""
    with suppress(StoreError):
        return results.load("claims", directory=directory)
    folders: dict[str, str] = {}
    for path, _ in results.tables("standard", directory).values():
        with suppress(StoreError):
            parameters = store.read(path)[1]["parameters"]
            folders |= {k: parameters[k] for k in ("mnist_dir", "released_dir") if k in parameters}
    claims = pd.DataFrame()
    claims.attrs["folders"] = folders
    return claims
