"""``spikedyn list``."""

from pathlib import Path

import pandas as pd
from tabulate import tabulate

from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.plan import Plan, Product, board_choice
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import results, variants
from spikedyn.utils.paths import BASELINE


def main(scale: str, directory: Path, variant: str | None = None) -> int:
    label = results.label(scale, variant)
    overrides = variants.recall(label, directory) if variant else {"scale": scale}
    plan = Plan(config.load(overrides), board_choice.recorded(label, directory))
    costs = pd.read_csv(BASELINE / "costs.csv", index_col="step").seconds
    rows = []
    for entry, product in zip(catalog.figures(), plan.figures, strict=True):
        runs = plan.runs_for([entry])
        seconds = sum(costs.get(run.name, 0) for run in runs)
        rows.append(
            (
                entry.id,
                entry.experiment,
                _state(product, runs, directory),
                presentation.duration(seconds),
            )
        )
    rows.sort(key=lambda row: presentation.reading_order(row[0]))
    print(tabulate(rows, ["target", "experiment", f"at {label}", "cost at standard"]))
    print("\nCosts are the baseline run's, on one core. Figures of one experiment share theirs.")
    return 0


def _state(figure: Product, runs: list[Run], directory: Path) -> str:
    if figure.is_drawn(directory):
        return "drawn"
    shards = [
        (directory / run.shard_files(i)[0]).exists() for run in runs for i in range(run.shards)
    ]
    return "cached" if all(shards) else "partly cached" if any(shards) else "to compute"
