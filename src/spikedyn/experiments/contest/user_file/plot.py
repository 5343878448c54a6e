"""The figures of a benchmark's page."""

import pandas as pd
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

from spikedyn.experiments.contest import plots
from spikedyn.kit import letter, panels

SHOWN_STEPS = 300
_LIMITS = 1e-4, 100  # an exact or a diverged method must not flatten the others


def errors(ranked: pd.DataFrame) -> Figure:
    """Each method's error, and its error against its cost."""
    figure, (left, right) = panels(1, 2, height=max(3.0, 0.22 * len(ranked)))
    ranked = plots.within(ranked, *_LIMITS)
    plots.draw_ranking(left, ranked)
    plots.draw_error_against_cost(right, ranked)
    letter(left, right)
    return figure


def predictions(rows: pd.DataFrame, ranked: pd.DataFrame) -> Figure:
    """The start of the first test recording, with a panel for each method that did not fail."""
    methods = list(ranked.method[ranked.status == "ok"])
    if "recording" in rows:
        rows = rows[rows.recording == rows.recording.iloc[0]]
    rows = rows[rows.step < rows.step.min() + SHOWN_STEPS]
    columns = min(len(methods), 2)
    count = -(-len(methods) // columns)
    figure, grid = panels(count, columns, 0.6 + 1.25 * count, sharey=True, squeeze=False)
    for axes in grid.flat[len(methods) :]:
        axes.remove()
    for axes, method in zip(grid.flat, methods, strict=False):
        own = rows[rows.method == method].set_index("step")
        # A step that was not measured stays empty, so that no line is drawn through a gap.
        own = own.reindex(range(own.index.min(), own.index.max() + 1)).assign(method=method)
        own["time"] = own.time.interpolate()
        plots.draw_predictions(axes, own, [method], x="time")
        axes.set_title(plots.label(method), loc="left")
        if own.time.dtype.kind == "M":
            axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator()))
    # One method that is far off must not flatten the others.
    low, high = rows.target.min(), rows.target.max()
    margin = 0.25 * (high - low) or 1
    grid[0, 0].set_ylim(low - margin, high + margin)
    return figure
