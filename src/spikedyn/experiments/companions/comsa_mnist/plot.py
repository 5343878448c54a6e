import textwrap

import pandas as pd
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, panels, published_claims
from spikedyn.kit.style import GREY, ORANGE


@figure()
def comsa_mnist(results: Results) -> Drawing:
    """Learning curves, and when the network answers, over the epochs of one training run.

    The training error is counted while the epoch runs, and training ends if it is zero. The spike
    times are the median and the quartiles over the test images. An answer is fast if the first
    output spike comes before the mean spike of the hidden layer, and slow otherwise.
    """
    if missing := results["outcome"].missing.item():
        fig, axes = panels(height=1.6)
        axes.text(0.5, 0.5, textwrap.fill(f"Not run: {missing}.", 80), ha="center", va="center")
        axes.set_axis_off()
        return Drawing(fig, curve("", [], []))
    rows = results["epochs"]
    errors = pd.concat(
        [
            curve("training", rows.epoch, 100 * (1 - rows.running_accuracy)),
            curve("test", rows.epoch, 100 * (1 - rows.test_accuracy)),
        ]
    )
    times = pd.concat(
        curve(label, rows.epoch, rows[name], rows[f"{name}_low"], rows[f"{name}_high"])
        for name, label in (("output_time", "first output"), ("hidden_time", "mean hidden"))
    )
    fast = curve("fast answers", rows.epoch, 100 * rows.fast_share)

    fig, (left, middle, right) = panels(1, 3, width_ratios=[3, 3, 2], sharex=True)
    marker = "o" if len(rows) < 5 else None
    draw_curves(left, errors, marker=marker)
    published = 100 * (1 - published_claims().published["comsa_mnist_test"])
    left.axhline(published, color=ORANGE, linestyle=":", label="test, published")
    left.set(
        yscale="log", ylabel="Error (%)", title=f"Test accuracy {rows.test_accuracy.iloc[-1]:.2%}"
    )
    left.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    left.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    draw_curves(middle, times, marker=marker)
    middle.set(ylabel="Spike time", ylim=(0, None), title="Output against hidden")
    right.plot(fast.x, fast.y, color=GREY, marker=marker)
    right.set(ylabel="Fast answers (%)", ylim=(-3, 103), title="Regime")
    for axes in (left, middle, right):
        axes.set(xlabel="Epoch")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    left.legend()
    middle.legend()
    return Drawing(fig, pd.concat([errors, times, fast]))
