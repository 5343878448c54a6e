import numpy as np
import pandas as pd
from matplotlib.colors import CenteredNorm
from matplotlib.ticker import MaxNLocator

from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import BLUE, DIVERGING, GREY, ORANGE


@figure()
def fig_6_16(results: Results) -> Drawing:
    """The zooming matrix, which stretches the window's oldest segment over the whole window.

    The state is scaled by its Hankel singular values, and the pseudoinverse is truncated.
    """
    zoom, p = results["zoom"][["row", "column", "value"]], results.params("zoom")
    fig, axes = panels(height=3.8)
    matrix = zoom.pivot(index="row", columns="column", values="value")
    fig.colorbar(axes.imshow(matrix, cmap=DIVERGING, norm=CenteredNorm()), label="Entry")
    axes.set(xlabel="Column", ylabel="Row", title=f"$Z_{{{p.zoom}}}$, q = {p.order}")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    return Drawing(fig, zoom)


@figure()
def fig_6_17(results: Results) -> Drawing:
    """One linear map of the state, and its norm, tell whether the window repeats k times.

    Each point is a signal: its true k-periodicity against the Delay Network's estimate. The
    dashed line is the threshold that best separates the two kinds.
    """
    signals, p = results["signals"].query("trial == 0"), results.params("signals")
    fig, row = panels(1, len(p.repeats), height=2.8, sharex=True, sharey=True)
    row, curves = np.atleast_1d(row), []
    for axes, k in zip(row, p.repeats, strict=True):
        both = signals[signals.k == k]
        for kind, colour in {"aperiodic": ORANGE, "periodic": BLUE}.items():
            points = both[both.kind == kind]
            axes.scatter(
                points.estimate, points.periodicity, 6, color=colour, alpha=0.5, lw=0, label=kind
            )
            curves.append(curve(f"{kind} k={k}", points.estimate, points.periodicity))
        threshold, accuracy = best_threshold(both)
        axes.axvline(threshold, color=GREY, linestyle="--", linewidth=0.8)
        axes.set(xlabel=f"$‖P_{{{k}}}\\,x‖$", title=f"k = {k}\n{accuracy:.1%} correct")
    row[0].set_ylabel("True periodicity $p_k$")
    handles = row[0].get_legend_handles_labels()
    fig.legend(*handles, loc="outside upper center", ncols=2, markerscale=2.5)
    return Drawing(fig, pd.concat(curves))
