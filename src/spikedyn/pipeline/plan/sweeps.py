"""The runs of a sweep, and the job that holds its claims and trials at each point."""

from collections.abc import Collection
from csv import DictReader
from difflib import get_close_matches
from functools import reduce
from math import prod
from typing import Any

from spikedyn.kit import ConfigError, grid
from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.config import userfiles
from spikedyn.pipeline.plan import keys
from spikedyn.pipeline.plan.runs import Run, bind, read_by
from spikedyn.pipeline.plan.single_jobs import SingleJob, from_shards, reader_key

_MOST_POINTS = 1000
_CHANGE_RESULTS = {"seed", "engine", "hardware", "hyperparameters", "methods"}


def sweep(loaded: config.Config, boards: Collection[str]) -> tuple[SingleJob, list[Run]]:
    """The job of `loaded.sweep`, and the runs behind it, which share the one cache."""
    assert loaded.sweep
    target, axes, settings = loaded.sweep.target, loaded.sweep.axes, loaded.settings
    claims = _claims_of(target, loaded)
    if (size := prod(map(len, axes.values()))) > _MOST_POINTS:
        raise ConfigError(f"sweep: {size} points, and the limit is {_MOST_POINTS}")
    points, runs, shards = [], [], []
    for number, point in enumerate(grid(**axes)):
        there = config.load(config.merge(loaded.overrides, userfiles.nested(point, "sweep")))
        read = read_by(claims, bind(there.params, there.settings, boards, tag=f"sweep_{number}"))
        tables, files = from_shards(read)
        values = {key: _value(there, key) for key in point}
        where = there.settings.model_dump(include={"scale", "seed"})
        points.append({"values": values, "tables": tables, **where})
        runs += [needed for run in read for needed in run.lineage]
        shards.append(files)
    if size > 1 and all(files == shards[0] for files in shards):
        raise ConfigError(
            f"sweep: {target} is the same at each of these values of {', '.join(axes)}"
        )
    stem = f"{_folder(loaded, runs)}/{target}-{'-'.join(axes)}"
    trials = {table: f"{stem}/{table}.parquet" for point in points for table in point["tables"]}
    metadata = {
        "sweep": {"target": target, "keys": list(axes)},
        **settings.model_dump(include={"scale", "seed", "variant"}),
        "overrides": loaded.overrides,
    }
    arguments = {
        "stem": stem,
        "points": points,
        "claims": [entry.id for entry in claims],
        "trials": trials,
        "metadata": metadata,
        "style": settings.figure_style,
    }
    key = reader_key("sweep", claims, arguments, keys.style_digest(settings.figure_style))
    outputs = [f"{stem}.parquet", f"{stem}.png", f"{stem}.pdf", *trials.values()]
    inputs = sorted({file for files in shards for file in files})
    return SingleJob("sweep", "sweep", settings.label, key, inputs, outputs, arguments), runs


def _folder(loaded: config.Config, runs: list[Run]) -> str:
    """A folder that no sweep at another scale, variant, seed or setting shares."""
    assert loaded.sweep
    plain = config.load({"scale": loaded.settings.scale})
    experiments = {run.experiment for run in runs}
    ours, theirs = (
        keys.flatten(_values(one, experiments), without=loaded.sweep.axes)
        for one in (loaded, plain)
    )
    changes = {key: ours.get(key) for key in ours | theirs if ours.get(key) != theirs.get(key)}
    name = loaded.settings.label + (f"@{keys.key(changes)[:8]}" if changes else "")
    return "sweeps" if name == "standard" else f"sweeps/{name}"


def _values(loaded: config.Config, experiments: Collection[str]) -> dict[str, Any]:
    """The settings and parameters that decide these experiments' results."""
    inherited = set(config.Settings.model_fields)
    return loaded.settings.model_dump(include=_CHANGE_RESULTS) | {
        name: params.model_dump(mode="json", exclude=inherited)
        for name, params in loaded.params.items()
        if name in experiments
    }


def _value(loaded: config.Config, key: str) -> Any:
    """The validated value that a point gives to a dotted key."""
    return reduce(lambda values, name: values.get(name, {}), key.split("."), loaded.overrides)


def _claims_of(target: str, loaded: config.Config) -> list[catalog.Entry]:
    """The claims of a figure or an experiment, or the one claim of that name."""
    figures = {
        row["id"]: row["figure"]
        for path in catalog.claim_files()
        for row in DictReader(path.read_text(encoding="utf-8-sig").splitlines())
    }
    names = [
        (entry, {entry.id, entry.experiment, figures.get(entry.id, "")})
        for entry in catalog.claims()
    ]
    found = [entry for entry, known in names if target in known]
    for name in (target, *(entry.experiment for entry in found)):
        if name in loaded.broken:
            raise ConfigError(f"sweep: {loaded.broken[name]}")
    if found:
        return found
    close = get_close_matches(target, {name for _, known in names for name in known}, n=1)
    remedy = f'did you mean "{close[0]}"?' if close else "name a figure, an experiment or a claim"
    raise ConfigError(f"sweep: {target} has no claims to plot; {remedy}")
