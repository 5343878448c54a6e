"""``spikedyn claims``: it computes nothing, so it also serves a run that is under way."""

from pathlib import Path

from tabulate import tabulate

from spikedyn.kit import MissingError
from spikedyn.pipeline.report import presentation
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
    rows = presentation.claim_rows(claims)
    columns = ["id", "published", "measured", "accepted", "verdict"]
    print(
        tabulate(
            [[row[c] for c in columns] + ["borderline" * row["borderline"]] for row in rows],
            [*columns, ""],
            disable_numparse=True,
        ),
        end="\n\n",
    )
    for row in rows:
        if row["verdict"] == "differs":
            print(f"{row['id']}: {row['note']}. {row['evidence']}".strip(), end="\n\n")
    print(presentation.summary(claims))
    return 0
