"""The jobs that sum a run up: the scorecard and the report."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from spikedyn.kit import StoreError
from spikedyn.pipeline import imports, store
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.plan import keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.plan.single_jobs import SingleJob
from spikedyn.utils.paths import BASELINE, PACKAGE, PUBLISHED, ROOT

_SCORES = "fair_comparison/scores"


def contest(runs: Iterable[Run], targets: Collection[str]) -> Run | None:
    """The run with the scores of ``fair_comparison``, if they are asked for or already stored.

    A run at ``smoke`` tests nothing, so its scores are not used.
    """
    for run in (run for run in runs if _SCORES in run.tables and run.settings.scale != "smoke"):
        if run.experiment in targets:
            return run
        with suppress(StoreError):
            return run if store.read(run.tables[_SCORES])[1]["cache_key"] == run.key else None
    return None


def scorecard(config: Config, claims: SingleJob, contest: Run | None) -> SingleJob:
    """The job that writes the scorecard, as a table and as the text that a whole run prints."""
    settings = config.settings
    stem = f"results/{settings.label}/scorecard"
    outputs = {"scorecard": f"{stem}.parquet", "text": f"{stem}.txt"}
    arguments = {name: claims.arguments[name] for name in ("claims", "findings")}
    arguments |= outputs | {"scale": settings.scale, "seed": settings.seed}
    arguments["scores"] = contest.tables[_SCORES] if contest else ""
    key = _key("scorecard", [], claims.key, contest and contest.key, arguments)
    return SingleJob(
        "scorecard",
        "scorecard",
        settings.label,
        key,
        [*claims.outputs, *filter(None, [arguments["scores"]])],
        [*outputs.values()],
        arguments,
    )


def report(
    config: Config,
    runs: Iterable[Run],
    figures: Sequence[SingleJob],
    verdicts: Sequence[SingleJob],
    controls: SingleJob | None,
) -> SingleJob:
    """The job that writes the report's page.

    `verdicts` are the jobs of the claims and of the scorecard. `controls` is None if the page is
    not to show the controls.
    """
    settings, page = config.settings, f"figures/{config.settings.label}/index.html"
    originals = Path(settings.originals).glob("*.*") if settings.originals else ()
    beside = Path("results", settings.scale).glob("*/*.parquet") if settings.variant else ()
    arguments = {name: verdicts[0].arguments[name] for name in ("claims", "findings")} | {
        "scores": verdicts[1].arguments["scores"],
        "page": page,
        "scale": settings.scale,
        "seed": settings.seed,
        "variant": settings.variant,
        "originals": settings.originals,
        "controls": controls.outputs[0] if controls else "",
        "figures": [figure.name for figure in figures],
        "overrides": config.overrides,
        "departures": sorted(
            {d for run in runs for d in run.metadata["departures"].get(settings.scale, ())}
        ),
    }
    shown = [*PACKAGE.glob("pipeline/report/templates/*"), *ROOT.glob("docs/figures/full/*.*")]
    times = [(path.name, path.stat().st_mtime) for path in sorted((*originals, *beside))]
    sources = [*figures, *verdicts, *([controls] if controls else [])]
    inputs = [path for source in sources for path in source.outputs]
    key = _key("report", shown, times, arguments)
    return SingleJob("report", "report", settings.label, key, inputs, [page], arguments)


def _key(job: str, files: Iterable[Path], *parts: object) -> str:
    """Both jobs read the statements and the accepted runs, besides their own code and `files`."""
    read = [PUBLISHED / "statements.yaml", *PUBLISHED.glob("*.csv"), *BASELINE.glob("*.csv")]
    digests = [keys.file_digest(path) for path in sorted([*read, *files]) if path.is_file()]
    return keys.key(imports.digests(f"spikedyn.pipeline.jobs.{job}"), digests, *parts)
