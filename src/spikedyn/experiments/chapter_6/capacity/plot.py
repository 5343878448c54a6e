"""Figure 6.14, and the same figure at a longer time step."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    figure,
    letter,
    mean_curves,
    panels,
    published_curves,
)
from spikedyn.kit.style import BLACK, METHODS, PUBLISHED, PURPLE

LABELS = {"lstm": "LSTM", "dn": "DN", "dn_rescaled": "DN, θ rescaled"}
COLOURS = {**METHODS, "dn_rescaled": PURPLE}
KEY = "0.3"  # the colour of a legend's entry that stands for every model
EPOCHS = 500  # the thesis's


def _by_model(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows in the order of `LABELS`."""
    return pd.concat([rows[rows.model == model] for model in LABELS])


def _draw_losses(axes: Axes, history: pd.DataFrame, published: pd.DataFrame | None) -> pd.DataFrame:
    curves = []
    for model, rows in history.groupby("model", sort=False):
        for part, dashes in (("training", "-"), ("validation", "--")):
            # The thesis numbers its epochs from 0.
            ours = curve(f"{model}_{part}", rows.epoch - 1, rows[f"{part}_loss"])
            label = f"{LABELS[model]}, {part}"
            axes.plot(ours.x, ours.y, dashes, color=COLOURS[model], label=label, zorder=3)
            curves.append(ours)
        if published is not None:
            theirs = published[published.series == f"{model}_validation"]
            axes.plot(theirs.x, theirs.y, color=COLOURS[model], markevery=5, **PUBLISHED)
    if published is not None:
        axes.plot([], [], color=KEY, label="published, validation", **PUBLISHED)
    axes.set(xlabel="Epoch", ylabel="Loss (MSE)", yscale="log")
    return pd.concat(curves, ignore_index=True)


def _draw_released(axes: Axes, errors: pd.DataFrame) -> pd.DataFrame:
    curves = mean_curves(errors, series="model", x="delay_steps", y="nrmse")
    for model, rows in curves.groupby("series"):
        axes.plot(rows.x, rows.y, "x", color=COLOURS[model], markeredgewidth=0.8)
    axes.plot(
        [], [], "x", color=KEY, markeredgewidth=0.8, label="released weights,\nour forward pass"
    )
    return curves.assign(series=curves.series + "_released")


def _draw(
    results: Results, prefix: str, compare: bool
) -> tuple[Figure, pd.DataFrame, pd.DataFrame]:
    """The figure, and the numbers of each panel."""
    history, errors = (_by_model(results[prefix + table]) for table in ("history", "errors"))
    p = results.params(f"{prefix}errors")
    theirs = [published_curves(f"fig_6_14{panel}") if compare else None for panel in "ab"]
    fig, (top, bottom) = panels(2, 1, height=7.2)
    losses = _draw_losses(top, history, theirs[0])
    curves = mean_curves(errors, series="model", x="delay_steps", y="nrmse")
    bottom.axhline(1, color=BLACK, linestyle="--", label="100% error")
    draw_curves(bottom, curves, LABELS, theirs[1], colours=COLOURS)
    if compare and "released_errors" in results and len(results["released_errors"]):
        curves = pd.concat([curves, _draw_released(bottom, results["released_errors"])])
    epochs = history.epoch.max()
    short = f", which decide nothing (the thesis has {EPOCHS})" if epochs < EPOCHS else ""
    bottom.set(
        title=f"Test error after {epochs} epochs{short}",
        xlabel=f"Delay length (steps of {1000 * (p.coarse.dt if prefix else p.dt):g} ms)",
        ylabel="NRMSE",
        yscale="log",
        xmargin=0,
    )
    top.set(title="Training")
    top.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    for axes in (top, bottom):
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    letter(top, bottom)
    return fig, losses, curves


@figure(uses=["capacity.fine", "capacity.released"], csv=["fig_6_14a", "fig_6_14b"])
def fig_6_14(results: Results) -> Drawing:
    """Stacked LSTMs and stacked Delay Network (DN) cells learn to delay band-limited noise.

    (a) Training and validation loss. (b) Error by delay: the mean over the test sequences, with
    its 95% interval. The published curves are of 500 epochs. The crosses, if the author's
    released networks are at hand, are their errors on our test signals.

    At the scale `standard`, training stops after a few epochs, and our curves decide nothing. The
    report then shows the recorded run at `full` beside them.
    """
    fig, losses, errors = _draw(results, "", compare=True)
    return Drawing(fig, {"fig_6_14a": losses, "fig_6_14b": errors})


@figure(uses=["capacity.coarse"])
def capacity_2ms(results: Results) -> Drawing:
    """Figure 6.14 with the same signals at a longer time step, which the thesis does not show.

    The DN keeps that figure's initial delays θ, in steps. The rescaled DN, our addition, starts
    with delays inside the shorter window.

    At the scale `standard`, training stops after a few epochs, and the curves decide nothing. The
    report then shows the recorded run at `full` beside them.
    """
    fig, losses, errors = _draw(results, "coarse_", compare=False)
    return Drawing(fig, pd.concat([errors, losses]))
