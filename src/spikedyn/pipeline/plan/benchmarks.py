"""The runs of ``spikedyn benchmark``, and the job that writes its tables and its page."""

from collections.abc import Collection
from difflib import get_close_matches
from typing import Any

from spikedyn.kit import ConfigError
from spikedyn.pipeline import catalog
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.plan import keys
from spikedyn.pipeline.plan.runs import Run, bind
from spikedyn.pipeline.plan.single_jobs import SingleJob, reader_key
from spikedyn.utils.paths import PACKAGE

EXPERIMENT = "user_file"
FILES = ("scores.parquet", "predictions.parquet", "ranking.parquet", "series.parquet", "index.html")


def benchmark(config: Config, targets: Collection[str]) -> tuple[list[SingleJob], list[Run]]:
    """The page's job and the runs behind it, which are none unless a series is given."""
    p: Any = config.params.get(EXPERIMENT)
    if not p or not p.series:
        if EXPERIMENT in targets:
            raise ConfigError(f"{EXPERIMENT}: needs a file; run it as `spikedyn benchmark FILE`")
        return [], []
    settings, declared = config.settings, catalog.load(EXPERIMENT, "params")
    if settings.variant:
        raise ConfigError(
            "variant: a benchmark has none; give it a folder of its own with --output"
        )
    names = declared.step_names(p)
    chosen = {_entrant(name, [*names]) for name in p.only} or {*names}
    wanted = {names[method] for method in chosen} | {"loihi" * (declared.ON_LOIHI in chosen)}
    runs = [run for run in bind({EXPERIMENT: p}, settings, ()) if run.step.name in wanted]
    shards: dict[str, list[str]] = {}
    for run in runs:
        for table, path in zip(run.step.tables, run.shard_files(0), strict=True):
            shards.setdefault(table, []).append(path)
    arguments = {
        "parameters": p.model_dump(mode="json"),
        "seed": settings.seed,
        "shards": shards,
        "style": settings.figure_style,
    }
    templates = sorted(PACKAGE.glob("pipeline/report/templates/*"))
    digests = keys.style_digest(settings.figure_style), [*map(keys.file_digest, templates)]
    key = reader_key("benchmark", [], arguments, digests)
    sources = [p.series, *(path for paths in shards.values() for path in paths)]
    outputs = [f"{p.output}/{file}" for file in FILES]
    page = SingleJob(
        f"{EXPERIMENT}_page", "benchmark", settings.label, key, sources, outputs, arguments
    )
    return [page], runs


def _entrant(name: str, entrants: list[str]) -> str:
    """The method that the user means, who may write Spiking-DN for spiking_dn."""
    plain = name.lower().replace("-", "_").replace(" ", "_")
    if found := [entrant for entrant in (name, plain) if entrant in entrants]:
        return found[0]
    close = get_close_matches(plain, entrants, n=1)
    remedy = f'did you mean "{close[0]}"? They' if close else "they"
    raise ConfigError(
        f"--methods {name}: no such method; {remedy} are {', '.join(entrants)}, "
        "or module:Class for one of your own"
    )
