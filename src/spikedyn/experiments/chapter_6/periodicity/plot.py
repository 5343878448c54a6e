import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.kit import Drawing, Results, curve, figure, letter, panels
from spikedyn.kit.style import BLUE, GREY, ORANGE, SEQUENTIAL


@figure()
def fig_6_16(results: Results) -> Drawing:
    """The zooming matrix, which stretches the window's oldest segment over the whole window.

    The state is scaled by its Hankel singular values, and the pseudoinverse is truncated.
    """
    zoom, p = results["zoom"][["row", "column", "value"]], results.params("zoom")
    fig, axes = panels(height=4)
    fig.set_figwidth(4.6)
    matrix = zoom.pivot(index="row", columns="column", values="value")
    sns.heatmap(matrix, cmap=SEQUENTIAL, square=True, xticklabels=False, yticklabels=False, ax=axes)
    axes.set(xlabel="", ylabel="", title=f"$Z_{{{p.zoom}}}$, q = {p.order}")
    return Drawing(fig, zoom)


@figure()
def fig_6_17(results: Results) -> Drawing:
    """One linear map of the state, and its norm, tell whether the window repeats k times.

    Each point is a signal: its true k-periodicity against the Delay Network's estimate. The
    dashed line is the threshold that best separates the two kinds.
    """
    signals, p = results["signals"].query("trial == 0"), results.params("signals")
    fig, row = panels(1, len(p.repeats), height=2.1, sharey=True)
    row, curves = np.atleast_1d(row), []
    for axes, k in zip(row, p.repeats, strict=True):
        both = signals[signals.k == k]
        for kind, colour in {"aperiodic": BLUE, "periodic": ORANGE}.items():
            points = both[both.kind == kind]
            look = {"color": colour, "s": 14, "label": kind.capitalize(), "legend": False}
            sns.scatterplot(points, x="estimate", y="periodicity", rasterized=True, ax=axes, **look)
            curves.append(curve(f"{kind} k={k}", points.estimate, points.periodicity))
        threshold, accuracy = best_threshold(both)
        axes.axvline(threshold, color=GREY, linestyle="--", linewidth=0.8)
        axes.set(xlabel=f"$‖P_{{{k}}}\\,x(t)‖$", ylabel="$p_k(t)$", title=f"k = {k}")
        axes.text(0.04, 1, f"{accuracy:.1%}\ncorrect", va="top", size=8, transform=axes.transAxes)
    fig.legend(*row[0].get_legend_handles_labels(), loc="outside right upper", handletextpad=0)
    letter(*row)
    return Drawing(fig, pd.concat(curves))
