"""A run is one step of an experiment under one configuration. It has a key, shards and files."""

import json
import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Any

from spikedyn.kit import ConfigError, Parameters, PipelineError, Step
from spikedyn.pipeline import catalog, config, fingerprints, imports, user_experiments
from spikedyn.pipeline.config import layers, reference
from spikedyn.pipeline.plan import backends, keys

MOST_TRIALS, MOST_JOBS = 1_000_000, 20_000  # of one step


def _inherited(experiment: str) -> list[str]:
    """The parameters that never count as a departure: settings, and other experiments' blocks."""
    settings = [name for name in config.Settings.model_fields if name != "hyperparameters"]
    return settings + layers.lenders(experiment)


@dataclass(frozen=True)
class Run:
    """The jobs that compute one step.

    `upstream` has the run that makes each table of `Step.needs`. `control` names a negative
    control, and `swaps` names the part that it replaces. `tag` is added to the rule's name, to tell
    it from other rules of the same step.
    """

    experiment: str
    step: Step
    params: Parameters
    settings: config.Settings
    upstream: Mapping[str, "Run"]
    control: str = ""
    tag: str = ""
    swaps: str = ""

    @property
    def name(self) -> str:
        return f"{self.experiment}_{self.step.name}"

    @property
    def rule(self) -> str:
        return f"simulate_{self.name}" + (self.tag and f"__{self.tag}")

    @property
    def lineage(self) -> list["Run"]:
        """This run, and every run whose tables it needs, directly or not."""
        return [self, *(needed for run in self.upstream.values() for needed in run.lineage)]

    @cached_property
    def backend(self) -> str:
        return backends.resolve(self.step.backend, self.settings)

    @property
    def module(self) -> str:
        return catalog.module_name(self.experiment, "simulate")

    @property
    def modules(self) -> list[str]:
        """The modules that its jobs start from."""
        parts = ["simulate", "params", *(["controls"] if self.swaps else [])]
        return [*(catalog.module_name(self.experiment, part) for part in parts), *self.step.modules]

    def _values(self, params: Parameters, *without: str) -> dict[str, Any]:
        return keys.flatten(params.model_dump(mode="json"), [*self.step.ignores, *without])

    @cached_property
    def _files(self) -> dict[str, str]:
        """The hash of each data file, by its absolute path."""
        return {os.path.abspath(path): keys.file_digest(path) for path in self.step.files}

    @cached_property
    def _surroundings(self) -> dict[str, str]:
        return keys.surroundings(keys.versions(*self.modules))

    def _key(self, *without: str) -> str:
        return keys.key(
            self.name,
            self.control,
            self._values(self.params, *without),
            self.settings.seed,
            self.backend,
            keys.versions(*self.modules) | self._surroundings,
            imports.digests(*self.modules),
            {table: run.key for table, run in self.upstream.items()},
            list(self._files.values()),
        )

    @property
    def fingerprinted(self) -> set[str]:
        """The modules, files and packages that the key covers, as `fingerprints` names them."""
        packages = [f"package {name}" for name in keys.versions(*self.modules)]
        settings = {os.path.abspath(keys.NUMBA_SETTINGS)} & fingerprints.recorded.keys()
        return {*imports.digests(*self.modules), *self._files, *packages, *settings}

    @cached_property
    def key(self) -> str:
        return self._key()

    def departures(self, scale: str) -> list[str]:
        """How this run, or one that feeds it, differs from the frozen reference at `scale`."""
        free = _inherited(self.experiment)
        theirs = self._values(reference.parameters(self.experiment, scale), *free)
        ours = self._values(self.params, *free)
        found = [
            f"{self.experiment}.{name}={ours.get(name)}"
            for name in ours | theirs
            if ours.get(name) != theirs.get(name)
        ]
        return found + [d for run in self.upstream.values() for d in run.departures(scale)]

    @cached_property
    def metadata(self) -> dict[str, Any]:
        """The metadata that gathering adds. Shards lack it, because configurations share them."""
        return {
            "scale": self.settings.scale,
            "parameters": self.params.model_dump(mode="json"),
            "departures": {scale: self.departures(scale) for scale in ("standard", "full")},
        }

    @property
    def folder(self) -> str:
        return f"results/{self.settings.label}/{self.experiment}"

    @property
    def tables(self) -> dict[str, str]:
        """The path of each result, by ``experiment/table``."""
        names = [self.step.prefix + table for table in self.step.tables]
        return {f"{self.experiment}/{n}": f"{self.folder}/{n}.parquet" for n in names}

    @property
    def outputs(self) -> list[str]:
        return list(self.tables.values())

    @property
    def inputs(self) -> list[str]:
        return [path for paths in self._needed().values() for path in paths]

    def _needed(self) -> dict[str, list[str]]:
        """The shards of each table that the step needs. Their paths depend only on their key."""
        return {
            table: run.shards_of(catalog.qualify(table, self.experiment))
            for table, run in self.upstream.items()
        }

    @property
    def resources(self) -> dict[str, int]:
        board = {self.backend: 1} if self.backend in backends.BOARDS else {}
        limits = {"mem_mb": self.step.mem_mb, "runtime": self.step.minutes}
        gpu = {"gpu": 1} if self.settings.gpu and self.step.backend in ("deep", "jax") else {}
        return {**limits, **board, **gpu, **self.step.resources}

    @property
    def shards(self) -> int:
        size = len(self.step.conditions) * self.step.trials
        return ceil(size / self.step.shard_size) if self.step.shard_size else 1

    @property
    def cache(self) -> str:
        """The folder of the shards. Its name has the key but no scale, so equal work is shared."""
        return f"results/.cache/{self.experiment}/{self.step.name}.{self.key}"

    @property
    def checkpoints(self) -> str:
        """The checkpoints' folder. Its key omits the budgets, so a longer run can resume in it."""
        key = self._key(*self.step.budgets)
        return f"results/.checkpoints/{self.experiment}/{self.step.name}.{key}"

    def shard_files(self, shard: int | str = "{shard}") -> list[str]:
        return [f"{self.cache}/{shard}/{table}.parquet" for table in self.step.tables]

    def shards_of(self, table: str) -> list[str]:
        """The files that hold one of `tables`, in order."""
        return [
            self.shard_files(shard)[list(self.tables).index(table)] for shard in range(self.shards)
        ]

    def log(self, name: str) -> str:
        return f"logs/{self.settings.label}/{self.rule}/{name}"

    def job_spec(self) -> str:
        """All that a simulation job needs to know, as JSON."""
        spec = {
            "experiment": self.experiment,
            "step": self.step.name,
            "parameters": self.params.model_dump(mode="json"),
            "seed": self.settings.seed,
            "backend": self.backend,
            "control": self.control,
            "swaps": self.swaps,
            "key": self.key,
            "packages": keys.versions(*self.modules),
            "threads": self.step.threads,
            "cache": self.cache,
            "checkpoints": self.checkpoints,
            "inputs": self._needed(),
        }
        return json.dumps(spec)


def bind(
    params: Mapping[str, Parameters],
    settings: config.Settings,
    boards: Collection[str],
    faults: dict[str, str] | None = None,
    **labels: str,
) -> list[Run]:
    """A run for every step that needs no absent board, each after the steps that it needs.

    A user's experiment whose steps have a fault is left out, and the fault is put in `faults`.
    """
    ours = {name: values for name, values in params.items() if catalog.is_built_in(name)}
    runs = _bind(ours, settings, boards, [], labels)
    waiting = [name for name in params if name not in ours]
    problems: dict[str, str] = {}
    for _ in range(len(waiting)):  # one of them may need another that comes later
        problems = {}
        for name in waiting:
            try:
                runs += _bind({name: params[name]}, settings, boards, runs, labels)
            except (Exception, SystemExit) as error:
                problems[name] = user_experiments.describe(name, error)
        waiting = list(problems)
    if faults is not None:
        faults.update(problems)
    return runs


def _bind(
    params: Mapping[str, Parameters],
    settings: config.Settings,
    boards: Collection[str],
    earlier: list[Run],
    labels: Mapping[str, str],
) -> list[Run]:
    """The runs of these experiments, which may also need the tables of the `earlier` runs."""
    waiting = [
        (name, step)
        for name, values in params.items()
        for step in catalog.load(name, "params").steps(values)
        if step.backend in boards or step.backend not in backends.BOARDS
    ]
    for name, step in waiting:
        _require_feasible(name, step)
    runs: list[Run] = []
    makers = {table: run for run in earlier for table in run.tables}
    names = {run.name for run in earlier}
    while waiting:
        blocked = []
        for name, step in waiting:
            if any(catalog.qualify(table, name) not in makers for table in step.needs):
                blocked.append((name, step))
                continue
            upstream = {table: makers[catalog.qualify(table, name)] for table in step.needs}
            run = Run(name, step, params[name], settings, upstream, **labels)
            if run.name in names or not step.tables or makers.keys() & run.tables:
                raise PipelineError(f"{name}.{step.name}: needs a name and tables of its own")
            run.key  # noqa: B018 (a data file that is missing raises here)
            runs.append(run)
            names.add(run.name)
            makers |= dict.fromkeys(run.tables, run)
        if len(blocked) == len(waiting):
            name, step = blocked[0]
            raise PipelineError(f"{name}.{step.name}: no earlier step makes {list(step.needs)}")
        waiting = blocked
    return runs


def _require_feasible(experiment: str, step: Step) -> None:
    trials = len(step.conditions) * step.trials
    jobs = ceil(trials / step.shard_size) if step.shard_size else 1
    for count, limit, what in ((trials, MOST_TRIALS, "trials"), (jobs, MOST_JOBS, "jobs")):
        if count > limit:
            raise ConfigError(
                f"{experiment}: its step {step.name} would have {count:,} {what}, and the limit is "
                f"{limit:,}; ask for fewer than {step.trials:,} trials, or fewer than "
                f"{len(step.conditions):,} conditions"
            )


def read_by(entries: Iterable[catalog.Entry], runs: Iterable[Run]) -> list[Run]:
    """Those of the runs whose results the figures or claims read."""
    wanted = {name for e in entries for name in e.options.get("uses") or [e.experiment]}
    return [run for run in runs if wanted & {run.experiment, f"{run.experiment}.{run.step.name}"}]
