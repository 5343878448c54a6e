"""The runs of a sweep, and the product that holds its claims at each point."""

from collections.abc import Collection
from csv import DictReader
from difflib import get_close_matches
from functools import reduce
from typing import Any

from spikedyn.kit import ConfigError, grid
from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.config import layers
from spikedyn.pipeline.plan.products import Product, from_shards, reader_key
from spikedyn.pipeline.plan.runs import Run, bind, read_by

_MOST_POINTS = 1000


def sweep(loaded: config.Config, boards: Collection[str]) -> tuple[Product, list[Run]]:
    """The product of `loaded.sweep`, and the runs behind it, which share the one cache."""
    assert loaded.sweep
    target, axes = loaded.sweep.target, loaded.sweep.axes
    claims = _claims_of(target)
    if (size := reduce(lambda n, values: n * len(values), axes.values(), 1)) > _MOST_POINTS:
        raise ConfigError(f"sweep: {size} points, and the limit is {_MOST_POINTS}")
    points, runs, shards = [], [], []
    for number, point in enumerate(grid(**axes)):
        changes = [_nested(key, value) for key, value in point.items()]
        there = config.load(reduce(layers.merge, changes, loaded.overrides))
        read = read_by(claims, bind(there.params, there.settings, boards, tag=f"sweep_{number}"))
        tables, files = from_shards(read)
        values = {key: reduce(dict.get, key.split("."), there.overrides) for key in point}  # type: ignore[arg-type]
        points.append({"values": values, "tables": tables})
        runs += [needed for run in read for needed in run.lineage]
        shards.append(files)
    if size > 1 and all(files == shards[0] for files in shards):
        raise ConfigError(
            f"sweep: {target} is the same at each of these values of {', '.join(axes)}"
        )
    stem = f"sweeps/{target}-{'-'.join(axes)}"
    arguments = {"stem": stem, "points": points, "claims": [entry.id for entry in claims]}
    key = reader_key("sweep", claims, arguments)
    outputs = [f"{stem}.{suffix}" for suffix in ("parquet", "png", "pdf")]
    inputs = sorted({file for files in shards for file in files})
    arguments |= {"style": loaded.settings.figure_style}
    return Product("sweep", "sweep", loaded.settings.label, key, inputs, outputs, arguments), runs


def _claims_of(target: str) -> list[catalog.Entry]:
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
    if found := [entry for entry, known in names if target in known]:
        return found
    close = get_close_matches(target, {name for _, known in names for name in known}, n=1)
    remedy = f'did you mean "{close[0]}"?' if close else "name a figure, an experiment or a claim"
    raise ConfigError(f"sweep: {target} has no claims to plot; {remedy}")


def _nested(key: str, value: Any) -> Any:
    return reduce(lambda inner, name: {name: inner}, reversed(key.split(".")), value)
