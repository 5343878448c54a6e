"""The whole DAG as plain data, for the Snakefile to turn into rules.

Each product has, among its inputs, a file that holds its cache key. `workspace.write_keys` rewrites
that when the key changes, and Snakemake then sees a changed input, whichever target was asked for.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, imports
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.plan import backends, keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.utils.paths import PACKAGE, PUBLISHED


@dataclass(frozen=True)
class Product:
    """A rule that turns stored results into files. `arguments` are those of its job."""

    name: str
    action: str
    scale: str
    key: str
    sources: list[str]
    outputs: list[str]
    arguments: dict[str, Any]

    @property
    def key_file(self) -> str:
        return str(Path("results", self.scale, ".keys", self.name))

    @property
    def inputs(self) -> list[str]:
        return [*self.sources, self.key_file]

    @property
    def log(self) -> str:
        return str(Path("logs", self.scale, self.name))

    @property
    def order(self) -> str:
        return json.dumps({"key": self.key, **self.arguments})

    def is_drawn(self, directory: Path) -> bool:
        """Whether a figure's files are all there, and of the current key."""
        paths = [directory / path for path in self.outputs]
        return all(map(Path.exists, paths)) and json.loads(paths[-1].read_text())["key"] == self.key


class Plan:
    """The runs and products of one configuration, given the `boards` that can be used."""

    def __init__(self, config: Config, boards: Collection[str] = ()) -> None:
        self.scale = config.settings.scale
        self.runs = _bind(config, boards)
        self.figures = [self._figure(entry) for entry in catalog.figures()]
        self.claims = self._claims()
        self.report = self._report(config)
        self.products = [*map(self._gather, self.runs), *self.figures, self.claims, self.report]

    def _gather(self, run: Run) -> Product:
        tables = {path: run.shards_of(table) for table, path in run.tables.items()}
        shards = [path for paths in tables.values() for path in paths]
        metadata = {
            "scale": self.scale,
            "parameters": run.params.model_dump(mode="json"),
            "departures": {scale: run.departures(scale) for scale in ("standard", "full")},
        }
        arguments = {"tables": tables, "metadata": metadata}
        key = keys.key(run.key, metadata)
        return Product(
            f"gather_{run.name}", "gather", self.scale, key, shards, run.outputs, arguments
        )

    def _reader(
        self,
        name: str,
        action: str,
        outputs: list[str],
        entries: list[catalog.Entry],
        **arguments: Any,
    ) -> Product:
        """A product that reads stored results through the functions of `entries`."""
        runs = self.runs_for(entries)
        key = keys.key(
            [run.key for run in runs],
            imports.digests(
                f"spikedyn.pipeline.jobs.{action}", *{entry.module for entry in entries}
            ),
            _published_digests(),
        )
        inputs = [path for run in runs for path in run.outputs]
        tables = {t: (path, run.key) for run in runs for t, path in run.tables.items()}
        return Product(
            name, action, self.scale, key, inputs, outputs, {"tables": tables, **arguments}
        )

    def runs_for(self, entries: Iterable[catalog.Entry]) -> list[Run]:
        """The runs whose results the entries read."""
        wanted = {name for e in entries for name in e.options.get("uses") or [e.experiment]}
        return [
            run
            for run in self.runs
            if wanted & {run.experiment, f"{run.experiment}.{run.step.name}"}
        ]

    def _figure(self, entry: catalog.Entry) -> Product:
        folder = f"figures/{self.scale}"
        files = [
            f"{entry.id}.{suffix}"
            for suffix in (("pdf", "png", "svg") if entry.kind == "figure" else ("md",))
        ]
        files += [f"{name}.csv" for name in entry.options.get("csv") or [entry.id]]
        outputs = [f"{folder}/{file}" for file in (*files, f".about/{entry.id}.json")]
        return self._reader(
            entry.id,
            "draw",
            outputs,
            [entry],
            id=entry.id,
            experiment=entry.experiment,
            folder=folder,
        )

    def _claims(self) -> Product:
        paths = {name: f"results/{self.scale}/{name}.parquet" for name in ("claims", "findings")}
        return self._reader(
            "claims", "claims", [*paths.values()], catalog.claims() + catalog.findings(), **paths
        )

    def _report(self, config: Config) -> Product:
        page = f"figures/{self.scale}/index.html"
        arguments = {name: self.claims.arguments[name] for name in ("claims", "findings")}
        arguments |= {"page": page, "scale": self.scale, "seed": config.settings.seed}
        arguments |= {
            "figures": [figure.name for figure in self.figures],
            "overrides": config.overrides,
        }
        template = keys.file_digest(PACKAGE / "pipeline" / "report" / "templates" / "report.html")
        key = keys.key(imports.digests("spikedyn.pipeline.jobs.report"), template)
        inputs = [path for product in (*self.figures, self.claims) for path in product.outputs]
        return Product("report", "report", self.scale, key, inputs, [page], arguments)


@cache
def _published_digests() -> list[str]:
    return [keys.file_digest(path) for path in sorted(PUBLISHED.rglob("*.csv"))]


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
