import textwrap

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    figure,
    letter,
    panels,
    published_claims,
)
from spikedyn.kit.style import BLACK, BLUE, GREEN, GREY, ORANGE, PUBLISHED, PURPLE

SPIKES = {"output_time": "first output", "hidden_time": "mean hidden"}
COLOURS = {
    "training": BLUE,
    "validation": GREY,
    "test": ORANGE,
    "first output": PURPLE,
    "mean hidden": GREEN,
}


@figure(uses=["comsa_mnist.train", "comsa_mnist.released"])
def comsa_mnist(results: Results) -> Drawing:
    """One training run on MNIST, and the slow and the fast regime of the authors' own networks.

    (a) The training error is counted while the epoch runs. (b) The median and the quartiles over
    the test images. (c) An answer is fast if the first output spike comes before the mean spike
    of the hidden layer. (d, e) The same two times for each test image, in the released networks.

    At the scale `standard`, training stops after a few epochs, and (a) to (c) decide nothing. The
    report then shows the recorded run at `full` beside them.
    """
    if missing := results["outcome"].missing.item():
        fig, axes = panels(height=1.6)
        _say_not_run(axes, missing)
        return Drawing(fig, curve("", [], []))
    fig, _ = panels(height=5.6)
    fig.clear()
    above, below = fig.subfigures(2, squeeze=False).flat
    first, curves = _draw_training(above, results)
    if missing := results["released_outcome"].missing.iloc[0]:
        _say_not_run(below.subplots(), missing)
        letter(*first)
        return Drawing(fig, curves)
    second, shares = _draw_regimes(below, results)
    letter(*first, *second)
    return Drawing(fig, pd.concat([curves, shares]))


def _say_not_run(axes: Axes, missing: str) -> None:
    axes.text(0.5, 0.5, textwrap.fill(f"Not run: {missing}.", 80), ha="center", va="center")
    axes.set_axis_off()


def _draw_training(canvas: SubFigure, results: Results) -> tuple[list[Axes], pd.DataFrame]:
    rows, accuracy = results["epochs"], results["outcome"].test_accuracy.item()
    columns = {"training": "running", "test": "test", "validation": "validation"}
    errors = pd.concat(
        curve(name, rows.epoch, 100 * (1 - rows.get(f"{column}_accuracy", np.nan)))
        for name, column in columns.items()
    ).dropna(subset="y")
    times = pd.concat(
        curve(label, rows.epoch, rows[name], rows[f"{name}_low"], rows[f"{name}_high"])
        for name, label in SPIKES.items()
    )
    fast = curve("fast answers", rows.epoch, 100 * rows.fast_share)

    left, middle, right = canvas.subplots(1, 3, width_ratios=[3, 3, 2], sharex=True)
    marker = "o" if len(rows) < 5 else None
    draw_curves(left, errors, colours=COLOURS, marker=marker)
    published = 100 * (1 - published_claims().published["comsa_mnist_test"])
    left.axhline(published, color=ORANGE, label="test, published", **PUBLISHED)
    left.set(yscale="log", ylabel="Error (%)", title=f"Ours: {accuracy:.2%} correct")
    left.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    left.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    draw_curves(middle, times, colours=COLOURS, marker=marker)
    middle.set(ylabel="Spike time", ylim=(0, None), title="Its spikes")
    right.plot(fast.x, fast.y, color=BLACK, marker=marker)
    right.set(ylabel="Fast answers (%)", ylim=(-3, 103), title="Its regime")
    for axes in (left, middle, right):
        axes.set(xlabel="Epoch")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    canvas.legend(loc="outside upper center", ncols=6, columnspacing=1.2)
    return [left, middle, right], pd.concat([errors, times, fast])


def _draw_regimes(canvas: SubFigure, results: Results) -> tuple[list[Axes], pd.DataFrame]:
    spikes = results["released_spikes"].replace(np.inf, np.nan)
    edges = np.linspace(0, spikes[list(SPIKES)].max().max(), 101)
    both, curves = canvas.subplots(1, 2, sharex=True, sharey=True), []
    for axes, network in zip(both, results["released_outcome"].itertuples(), strict=True):
        own = spikes[spikes.regime == network.regime]
        for name, label in SPIKES.items():
            shares = 100 * np.histogram(own[name].dropna(), edges)[0] / len(own)
            bars = curve(f"{network.regime} network, {label}", (edges[1:] + edges[:-1]) / 2, shares)
            style = {"color": COLOURS[label], "element": "step", "label": label}
            sns.histplot(bars, x="x", weights="y", bins=list(edges), ax=axes, **style)
            curves.append(bars)
        title = f"Released {network.regime} network: {network.test_accuracy:.2%} correct"
        axes.set(title=title, xlabel="Spike time", ylabel="Test images (%)", xmargin=0)
        axes.legend(title=f"{network.fast_share:.1%} fast answers")
    return list(both), pd.concat(curves)
