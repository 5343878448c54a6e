"""Measure a target's claims at each point of a sweep, and plot them against the first key."""

from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spikedyn.kit import letter, panels, style
from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.jobs import console, draw
from spikedyn.pipeline.store.results import ShardResults
from spikedyn.pipeline.verdicts.judgement import is_accepted
from spikedyn.pipeline.verdicts.tables import all_claims, measure, verdict_row


def run(order: dict[str, Any]) -> None:
    claims = [entry for entry in catalog.claims() if entry.id in order["claims"]]
    published = {row.Index: row for row in all_claims().itertuples()}
    rows, read = [], []
    for point in order["points"]:
        values = {
            k: str(v) if isinstance(v, list | dict) else v for k, v in point["values"].items()
        }
        for claim in claims:
            read.append(ShardResults(claim.experiment, point["tables"]))
            row = verdict_row(published[claim.id], measure(claim, read[-1]), read[-1])
            rows.append(
                values | row | {"inside": is_accepted(published[claim.id], row["measured"])}
            )
    table, stem = pd.DataFrame(rows), Path(order["stem"])
    metadata = {"cache_key": order["key"], "git_commit": store.git_commit()}
    store.write(f"{stem}.parquet", pa.Table.from_pandas(table, preserve_index=False), metadata)
    with draw.theme(order["style"]):
        figure = _plot(table, *order["points"][0]["values"])
        draw.save_figure(figure, stem, "A sweep.", draw.caveat_for(*read), ("png", "pdf"))
    for name, found in table.groupby("id", sort=False):
        console.announce(f"{name}: in its interval at {found.inside.sum()} of {len(found)} points")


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
        axes.set(title=name, xlabel=key, ylabel="Measured")
    if len(claims) > 1:
        letter(*grid.flat[: min(len(claims), 26)])
    entries = {
        k: v for axes in figure.axes for v, k in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=3)
    return figure


def _draw_claim(axes: Axes, found: pd.DataFrame, key: str, others: tuple[str, ...]) -> None:
    # Seeds and names have no order, so no line joins them.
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
