"""Measure a target's claims at each point of a sweep, and plot them against the first key."""

import textwrap
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spikedyn.kit import letter, panels, style
from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.jobs import console, draw, pages
from spikedyn.pipeline.jobs.theme import theme
from spikedyn.pipeline.store.results import ShardResults
from spikedyn.pipeline.verdicts.judgement import is_accepted
from spikedyn.pipeline.verdicts.tables import all_claims, measure, verdict_row


def run(spec: dict[str, Any]) -> None:
    points, stem = spec["points"], spec["stem"]
    axes = _axes(points)
    metadata = spec["metadata"] | {"cache_key": spec["key"], "git_commit": store.git_commit()}
    table, read = _measure(spec["claims"], points, axes)
    runs = [{"values": point["values"], "tables": {}} for point in points]
    for name, path in spec["trials"].items():
        rows, records = _trials(name, points, axes)
        store.write(path, rows, metadata | {"points": [*records.values()]})
        for number, record in records.items():
            runs[number]["tables"][name] = record
    summary = pa.Table.from_pandas(table, preserve_index=False)
    store.write(f"{stem}.parquet", summary, metadata | {"points": runs})
    caption = f"The claims of {metadata['sweep']['target']}, against {' and '.join(axes)}."
    labels = pages.Labels(caption, draw.caveat_for(*read), draw.origin("spikedyn sweep", *read))
    plot = partial(_plot, table, *axes)
    with theme(spec["style"]):
        figure = plot()
    pages.publish(figure, plot, stem, labels, spec["style"], ("png", "pdf"))
    for name, found in table.groupby("id", sort=False):
        console.announce(f"{name}: in its interval at {found.inside.sum()} of {len(found)} points")


def _axes(points: list[dict[str, Any]]) -> dict[str, list[Any]]:
    """Each swept key's value at each point. Unless they are all numbers, the values are text."""
    axes = {key: [point["values"][key] for point in points] for key in points[0]["values"]}
    return {
        key: values if all(isinstance(v, int | float) for v in values) else [*map(str, values)]
        for key, values in axes.items()
    }


def _measure(
    ids: list[str], points: list[dict[str, Any]], axes: dict[str, list[Any]]
) -> tuple[pd.DataFrame, list[ShardResults]]:
    """A row for each point and claim, and the results that each row read."""
    claims = [entry for entry in catalog.claims() if entry.id in ids]
    published = {row.Index: row for row in all_claims().itertuples()}
    rows, read = [], []
    for number, point in enumerate(points):
        where = {key: values[number] for key, values in axes.items()}
        for entry in claims:
            claim, results = published[entry.id], ShardResults(entry.experiment, point["tables"])
            row = where | verdict_row(claim, measure(entry, results), results)
            row["inside"] = is_accepted(claim, row["measured"])
            row |= {"label": claim.label, "unit": claim.unit}
            rows.append(row | {"scale": point["scale"], "seed": point["seed"]})
            read.append(results)
    return pd.DataFrame(rows), read


def _trials(
    name: str, points: list[dict[str, Any]], axes: dict[str, list[Any]]
) -> tuple[pa.Table, dict[int, dict[str, Any]]]:
    """One table's rows at all the points, led by the swept keys, and its metadata at each."""
    parts, records = [], {}
    for number, point in enumerate(points):
        if name not in point["tables"]:  # a step that only some values call for
            continue
        rows, records[number] = ShardResults("", point["tables"]).open(name)
        for place, (key, values) in enumerate(axes.items()):
            column = (
                "root_seed"
                if key == "seed"
                else f"swept_{key}"
                if key in rows.column_names
                else key
            )
            rows = rows.add_column(place, column, pa.repeat(values[number], len(rows)))
        parts.append(rows)
    return store.concatenate(parts), records


def _plot(table: pd.DataFrame, key: str, *others: str) -> Figure:
    """A panel for each claim, and a line for each combination of the other keys."""
    claims = table.groupby("id", sort=False)
    columns = min(len(claims), 2)
    rows = -(-len(claims) // columns)
    figure, grid = panels(rows, columns, height=0.8 + 2.3 * rows, squeeze=False)
    for axes in grid.flat[len(claims) :]:
        axes.remove()
    for axes, (name, found) in zip(grid.flat, claims, strict=False):
        _draw_claim(axes, found, key, others)
        axes.set(title=name, xlabel=key, ylabel=_quantity(found.iloc[0]))
    if len(claims) > 1:
        letter(*grid.flat[: min(len(claims), 26)])
    entries = {
        k: v for axes in figure.axes for v, k in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=3)
    return figure


def _quantity(claim: pd.Series) -> str:
    """What a claim measures, with its unit, in lines that are short enough for a y axis."""
    has_unit = pd.notna(claim.unit) and claim.unit
    return textwrap.fill(f"{claim.label} ({claim.unit})" if has_unit else claim.label, 32)


def _draw_claim(axes: Axes, found: pd.DataFrame, key: str, others: tuple[str, ...]) -> None:
    # Seeds and names have no order, so their points are not joined by a line.
    ordered = key != "seed" and found[key].dtype.kind in "if"
    lines = found.groupby(list(others), sort=False) if others else [((), found)]
    colours = style.PALETTE if len(lines) <= len(style.PALETTE) else style.shades(len(lines))
    for colour, (values, rows) in zip(colours, lines, strict=False):
        rows = rows.sort_values(key) if ordered else rows
        x = rows[key] if ordered else rows[key].astype(str)
        label = ", ".join(f"{k} = {v}" for k, v in zip(others, values, strict=True))
        axes.plot(
            x,
            rows.measured,
            "o-" if ordered else "o",
            color=colour,
            label=label or "measured, with 95% interval",
        )
        axes.vlines(x, rows.ci_low, rows.ci_high, color=colour)
    if ordered and 0 < 10 * found[key].min() < found[key].max():
        axes.set_xscale("log")
    claim = found.iloc[0]
    if pd.notna(claim.published):
        axes.axhline(claim.published, color=style.BLACK, linestyle="--", lw=1, label="published")
    bounds = claim[["accept_low", "accept_high"]].astype(float)
    axes.update_datalim([(0, bound) for bound in bounds.dropna()], updatex=False)
    axes.autoscale_view()
    low, high = bounds.fillna(dict(zip(bounds.index, axes.set_ylim(axes.get_ylim()), strict=True)))
    axes.axhspan(low, high, color="0.88", zorder=0, label="accepted")
