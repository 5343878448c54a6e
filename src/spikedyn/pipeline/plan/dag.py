"""The whole DAG as plain data, for the Snakefile to turn into rules."""

import sys
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from spikedyn.pipeline import catalog, imports, user_experiments
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.plan import benchmarks, keys, reports
from spikedyn.pipeline.plan.controls import Controls
from spikedyn.pipeline.plan.runs import Run, bind, read_by
from spikedyn.pipeline.plan.single_jobs import SingleJob, reader_key
from spikedyn.pipeline.plan.sweeps import sweep

# The targets that need every experiment. As a module's rules, their names may have a prefix.
_SUMMARIES = ("all", "claims", "controls", "index", "report", "scorecard")


class Plan:
    """All the rules of one configuration.

    Parameters
    ----------
    boards
        The boards that can be used.
    targets
        What was asked for. The report waits for the controls only if they are among them.

    Attributes
    ----------
    runs, figures
        The simulations and the figures of the default target.
    every_run, every_figure
        Those, and the ones of the experiments that run only on request.
    simulations
        Every run, and the simulations of the controls, a sweep and a benchmark, each once.
    benchmark
        The files of ``spikedyn benchmark``, if that is the command.
    broken
        Why each of the user's faulty experiments is left out of the plan.
    """

    def __init__(
        self, config: Config, boards: Collection[str] = (), targets: Collection[str] = ()
    ) -> None:
        self.config, self.scale, self.label = config, config.settings.scale, config.settings.label
        self.broken = dict(config.broken)
        if any(Path(target).stem.endswith(_SUMMARIES) for target in targets):
            self.broken |= _import_faults(config.params)
        params = {name: p for name, p in config.params.items() if name not in self.broken}
        params.pop(benchmarks.EXPERIMENT, None)  # it is planned only once it is given a file
        self.every_run = bind(params, config.settings, boards, self.broken)
        self.experiments = [name for name in params if name not in self.broken]
        self.every_figure = [
            self._figure(entry, config)
            for entry in catalog.figures()
            if not self.broken.keys() & entry.experiments
        ]
        default = {name for name in self.experiments if not catalog.is_on_request(name)}
        self.runs = [run for run in self.every_run if run.experiment in default]
        self.figures = [f for f in self.every_figure if f.arguments["experiment"] in default]
        self.claims = self._claims(config)
        controls = Controls(config, boards, self.experiments)
        self.controls = controls.whole
        self.scorecard = reports.scorecard(
            config, self.claims, reports.contest(self.every_run, targets)
        )
        verdicts = [self.claims, self.scorecard]
        shown = self.controls if "controls" in targets or controls.are_stored() else None
        self.report = reports.report(config, self.runs, self.figures, verdicts, shown)
        self.single_jobs = [*map(self._gather, self.every_run), *self.every_figure, *verdicts]
        self.single_jobs += [self.report, self.controls, *controls.by_experiment]
        page, contests = benchmarks.benchmark(config, targets)
        self.single_jobs += page
        self.benchmark = [path for job in page for path in job.outputs]
        others = [*controls.runs, *contests]
        if config.sweep:
            job, runs = sweep(config, boards)
            self.single_jobs.append(job)
            others = [*others, *runs]
        self.simulations = [*{run.key: run for run in (*others, *self.every_run)}.values()]

    def warn_of_broken(self) -> None:
        """Print why each of the user's faulty experiments is left out."""
        for problem in self.broken.values():
            print(f"warning: left out {problem}", file=sys.stderr)

    def experiment(self, *names: str) -> list[str]:
        """The files of these experiments' targets: their figures and their results.

        Where a figure has its experiment's name, that target computes only what is drawn.
        """
        drawn = {figure.name for figure in self.every_figure}
        figures = [f for f in self.every_figure if f.arguments["experiment"] in names]
        runs = [r for r in self.every_run if r.experiment in names and r.experiment not in drawn]
        return [path for part in (*figures, *runs) for path in part.outputs]  # type: ignore[attr-defined]

    def chapter(self, name: str) -> list[str]:
        """The files of all the experiments in one folder of ``experiments``."""
        return self.experiment(
            *(e for e in self.experiments if catalog.folder(e).parent.name == name)
        )

    def runs_for(self, entries: Iterable[catalog.Entry]) -> list[Run]:
        """The runs whose results the entries read."""
        return read_by(entries, self.every_run)

    def _gather(self, run: Run) -> SingleJob:
        tables = {path: run.shards_of(table) for table, path in run.tables.items()}
        shards = [path for paths in tables.values() for path in paths]
        arguments = {"tables": tables, "metadata": run.metadata}
        key = keys.key(run.key, run.metadata)
        return SingleJob(
            f"gather_{run.name}", "gather", self.label, key, shards, run.outputs, arguments
        )

    def _reader(
        self,
        name: str,
        action: str,
        outputs: list[str],
        entries: list[catalog.Entry],
        **arguments: Any,
    ) -> SingleJob:
        """A job that reads stored results through the functions of `entries`."""
        runs = self.runs_for(entries)
        key = reader_key(action, entries, [run.key for run in runs])
        inputs = [path for run in runs for path in run.outputs]
        tables = {t: (path, run.key) for run in runs for t, path in run.tables.items()}
        return SingleJob(
            name, action, self.label, key, inputs, outputs, {"tables": tables, **arguments}
        )

    def _figure(self, entry: catalog.Entry, config: Config) -> SingleJob:
        folder, sheet = f"figures/{self.label}", config.settings.figure_style
        suffixes = ("pdf", "png", "svg") if entry.kind == "figure" else ("md",)
        files = [f"{entry.id}.{suffix}" for suffix in suffixes]
        files += [f"{name}.csv" for name in entry.options.get("csv") or [entry.id]]
        outputs = [f"{folder}/{file}" for file in (*files, f".about/{entry.id}.json")]
        place = {"id": entry.id, "experiment": entry.experiment, "folder": folder}
        job = self._reader(entry.id, "draw", outputs, [entry], **place, style=sheet)
        return replace(job, key=keys.key(job.key, keys.style_digest(sheet)))

    def _claims(self, config: Config) -> SingleJob:
        paths = {name: f"results/{self.label}/{name}.parquet" for name in ("claims", "findings")}
        folders = {key: value for key, value in config.settings if key.endswith("_dir")}
        entries = catalog.claims() + catalog.findings()
        return self._reader(
            "claims", "claims", [*paths.values()], entries, **paths, folders=folders
        )


def _import_faults(experiments: Iterable[str]) -> dict[str, str]:
    """Import the user's experiments, so that one that cannot be imported holds up no summary."""
    faults = {}
    for name in (name for name in experiments if not catalog.is_built_in(name)):
        try:
            catalog.load(name, "simulate")
            for part in catalog.DECORATORS:
                if imports.locate(catalog.module_name(name, part)):
                    catalog.load(name, part)
        except (Exception, SystemExit) as error:
            faults[name] = user_experiments.describe(name, error)
    return faults
