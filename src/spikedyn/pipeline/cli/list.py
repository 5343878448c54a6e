"""``spikedyn list``: show each figure, whether it is up to date, and its rough cost."""

from contextlib import chdir, suppress
from pathlib import Path

from tabulate import tabulate

from spikedyn.pipeline import catalog, config, costs
from spikedyn.pipeline.jobs import speed
from spikedyn.pipeline.plan import Plan, board_choice
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import results, variants, workspace


def main(scale: str, directory: Path, variant: str | None = None) -> int:
    label = results.label(scale, variant)
    overrides = variants.recall(label, directory) if variant else {"scale": scale}
    plan = Plan(config.load(overrides), board_choice.recorded(label, directory))
    stale = {job.name for job in plan.every_figure}
    with suppress(FileNotFoundError), chdir(directory):
        stale = {job.name for job in workspace.review(plan)[0]}
    rows = []
    entries = {entry.id: entry for entry in catalog.figures()}
    for job in plan.every_figure:
        entry = entries[job.name]
        runs = plan.runs_for([entry])
        seconds = sum(costs.of_job(run) * run.shards for run in runs) * speed.slowness()
        rows.append(
            (
                entry.id,
                entry.experiment,
                _state(runs, directory) if job.name in stale else "drawn",
                presentation.duration(seconds),
            )
        )
    rows.sort(key=lambda row: presentation.reading_order(row[0]))
    print(tabulate(rows, ["target", "experiment", f"at {label}", "CPU time"]))
    print("\nTimes are estimated for this processor. Figures of one experiment share theirs.")
    plan.warn_of_broken()
    return 0


def _state(runs: list[Run], directory: Path) -> str:
    shards = [
        (directory / run.shard_files(i)[0]).exists() for run in runs for i in range(run.shards)
    ]
    return "cached" if all(shards) else "partly cached" if any(shards) else "to compute"
