"""``spikedyn claims``: show the verdicts. It runs no job, so it also works during a run."""

from pathlib import Path

from tabulate import tabulate

from spikedyn.kit import MissingError
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.report.claims import claim_rows
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import verdicts


def main(scale: str, directory: Path, variant: str | None = None) -> int:
    scale = results.label(scale, variant)
    tables = results.tables(scale, directory)
    if not tables:
        raise MissingError(
            f"{directory / 'results' / scale}: no results; compute them with `spikedyn run`"
        )
    claims = verdicts(tables)
    rows = claim_rows(claims)
    table = [
        [
            f"{row['label']}{row['unit'] and ' (' + row['unit'] + ')'}\n  {row['id']}",
            *(row[column] for column in ("figure_title", "published", "measured", "accepted")),
            row["verdict"] + "\nborderline" * row["borderline"],
        ]
        for row in rows
    ]
    headers = ["claim", "shown in", "published", "measured", "accepted", "verdict"]
    print(tabulate(table, headers, disable_numparse=True), end="\n\n")
    for row in rows:
        if row["verdict"] == "differs":
            print(f"{row['label']} ({row['id']}): {row['note']} {row['evidence']}", end="\n\n")
    print(presentation.summary(claims))
    return 0
