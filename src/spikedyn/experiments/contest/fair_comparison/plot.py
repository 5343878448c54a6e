from typing import Any

import pandas as pd

from spikedyn.experiments.contest import plots
from spikedyn.kit import Drawing, Results, figure, letter, panels
from spikedyn.methods import ranking

_TITLES = {
    "delay": "Delay",
    "autocorrelation": "Autocorrelation",
    "mackey_glass": "Mackey–Glass",
    "narma_10": "NARMA-10",
}
_LIMITS = 1e-4, 3
_SHOWN = {"mackey_glass": 150}  # steps of the test; 60 of the faster tasks


@figure()
def fair_comparison(results: Results) -> Drawing:
    """The methods on equal terms, with a row for each task.

    The left panel has the test error, in standard deviations of the target, with its 95% interval
    over the seeds. Filled markers are for the cleanest input, and open ones for noisy input. The
    middle panel has the same errors against the work for one step. The right panel has the best
    method and the spiking DN over the truth, for the cleanest input. An error below 0.0001 or
    above 3 is drawn at that limit, as an arrowhead in the left panel.
    """
    scores, predictions = results["scores"], results["predictions"]
    signals, tables = scores.groupby("signal", sort=False), []
    fig, rows = panels(
        len(signals), 3, 0.5 + 2.05 * len(signals), squeeze=False, width_ratios=[1.15, 1, 1]
    )
    for (left, middle, right), (signal, own) in zip(rows, signals, strict=True):
        levels = [
            ranking(level).assign(task=level.task.iloc[0], noise=noise)
            for noise, level in own.groupby("noise")
        ]
        cleanest = levels[0]
        for index, ranked in enumerate(levels):
            marker: dict[str, Any] = {"elinewidth": 0.8, "mfc": "none" if index else None}
            clipped, shift = plots.within(ranked, *_LIMITS), 0.3 * bool(index) - 0.15
            plots.draw_ranking(left, clipped, cleanest.method, shift, **marker)
            plots.draw_error_against_cost(middle, clipped, **marker)
        left.set_title(_TITLES[signal])
        left.grid(axis="y", color="0.93")
        middle.set_xlabel("Multiply-adds (●) or spikes (▲)")

        shown = predictions[predictions.task == cleanest.task[0]]
        shown = shown[shown.row < shown.row.min() + _SHOWN.get(signal, 60)]
        plots.draw_predictions(right, shown, [cleanest.method[0], "spiking_dn"])
        right.set(xlabel="Step", ylabel="Output")
        right.margins(y=0.2)
        right.legend(
            loc="upper center",
            ncols=3,
            fontsize=6,
            handlelength=0.8,
            columnspacing=0.6,
            handletextpad=0.3,
            borderaxespad=0,
        )
        tables += levels
    letter(*rows.flat)
    for face, noise in zip(["0.3", "white"], _legend(scores.noise), strict=False):
        rows[0, 0].plot([], [], "o", color="0.3", mfc=face, label=noise)
    fig.legend(*rows[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    table = pd.concat(tables)
    return Drawing(fig, table[["task", *table.columns.drop("task")]])


def _legend(noise: pd.Series) -> list[str]:
    """What the filled markers stand for, and the open ones if there are any."""
    least, *more = (f"{100 * level:g}%" for level in sorted(noise.unique()))
    first = "Clean input" if least == "0%" else f"Input with {least} noise"
    return [first, *([f"Input with {' or '.join(more)} noise"] if more else [])]
