"""The whole DAG as plain data, for the Snakefile to turn into rules.

Each product has, among its outputs, an empty stamp file whose name holds its cache key. A new
key is therefore a missing output, whatever the files' dates or Snakemake's own records say.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from spikedyn.pipeline import backends, catalog, keys, sources
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.errors import PipelineError
from spikedyn.pipeline.paths import PUBLISHED
from spikedyn.pipeline.runs import Run


@dataclass(frozen=True)
class Product:
    """A rule that turns stored results into files. `order` is the job's argument, as JSON."""

    name: str
    action: str
    inputs: list[str]
    outputs: list[str]
    log: str
    order: str


class Plan:
    """The runs and products of one configuration, given the `boards` that can be used."""

    def __init__(self, config: Config, boards: Collection[str] = ()) -> None:
        self.scale = config.settings.scale
        self.runs = _bind(config, boards)
        self.figures = [self._figure(entry) for entry in catalog.figures()]
        self.claims = self._claims(catalog.claims())
        self.products = [*map(self._gather, self.runs), *self.figures, self.claims]

    def _product(
        self, name: str, action: str, inputs: list[str], files: list[str], stamp: str, **order: Any
    ) -> Product:
        text = json.dumps({"stamp": stamp, **order})
        return Product(name, action, inputs, [*files, stamp], f"logs/{self.scale}/{name}", text)

    def _gather(self, run: Run) -> Product:
        shards = [path for shard in range(run.shards) for path in run.shard_files(shard)]
        return self._product(
            f"gather_{run.name}",
            "gather",
            shards,
            list(run.tables.values()),
            run.stamp,
            cache=run.cache,
            shards=run.shards,
            tables=dict(zip(run.step.tables, run.tables.values(), strict=True)),
            metadata={
                "scale": self.scale,
                "parameters": run.params.model_dump(mode="json"),
                "departures": {scale: run.departures(scale) for scale in ("standard", "full")},
            },
        )

    def _reader(
        self,
        name: str,
        action: str,
        files: list[str],
        runs: list[Run],
        modules: list[str],
        **order: Any,
    ) -> Product:
        """A product that reads the results of `runs` through the code in `modules`."""
        key = keys.key(
            [(run.key, run.departures("full")) for run in runs],
            sources.digests(f"spikedyn.pipeline.jobs.{action}", *modules),
            [keys.file_digest(path) for path in sorted(PUBLISHED.rglob("*.csv"))],
        )
        inputs = [path for run in runs for path in run.outputs]
        tables = {t: (path, run.key) for run in runs for t, path in run.tables.items()}
        stamp = f"{files[0].rpartition('/')[0]}/.keys/{name}.{key}"
        return self._product(name, action, inputs, files, stamp, tables=tables, **order)

    def _runs_for(self, entries: Iterable[catalog.Entry]) -> list[Run]:
        wanted = {name for e in entries for name in e.options.get("uses") or [e.experiment]}
        return [
            run
            for run in self.runs
            if wanted & {run.experiment, f"{run.experiment}.{run.step.name}"}
        ]

    def _figure(self, entry: catalog.Entry) -> Product:
        folder = f"figures/{self.scale}"
        formats = ("pdf", "png") if entry.kind == "figure" else ("md",)
        files = [f"{folder}/{entry.id}.{suffix}" for suffix in formats]
        files += [f"{folder}/{name}.csv" for name in entry.options.get("csv") or [entry.id]]
        return self._reader(
            entry.id,
            "draw",
            files,
            self._runs_for([entry]),
            [catalog.module_name(entry.experiment, "plot")],
            id=entry.id,
            experiment=entry.experiment,
            folder=folder,
        )

    def _claims(self, entries: list[catalog.Entry]) -> Product:
        path = f"results/{self.scale}/claims.parquet"
        modules = [catalog.module_name(entry.experiment, "claims") for entry in entries]
        return self._reader("claims", "claims", [path], self._runs_for(entries), modules, path=path)


def _bind(config: Config, boards: Collection[str]) -> list[Run]:
    """A run for every step that needs no absent board, each after the steps that it needs."""
    waiting = [
        (name, step)
        for name, params in config.params.items()
        for step in catalog.load(name, "params").steps(params)
        if step.backend in boards or step.backend not in backends.BOARDS
    ]
    runs: list[Run] = []
    makers: dict[str, Run] = {}
    while waiting:
        blocked = []
        for name, step in waiting:
            if any(catalog.qualify(table, name) not in makers for table in step.needs):
                blocked.append((name, step))
                continue
            upstream = {table: makers[catalog.qualify(table, name)] for table in step.needs}
            runs.append(Run(name, step, config.params[name], config.settings, upstream))
            makers |= dict.fromkeys(runs[-1].tables, runs[-1])
        if len(blocked) == len(waiting):
            name, step = blocked[0]
            raise PipelineError(f"{name}.{step.name}: no earlier step makes {list(step.needs)}")
        waiting = blocked
    return runs
