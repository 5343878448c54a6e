import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    figure,
    mean_curves,
    panels,
    published_curves,
)
from spikedyn.kit.style import GREY, PALETTE

LABELS = {"lstm": "LSTM", "dn": "DN", "dn_rescaled": "DN, θ rescaled"}


def _by_model(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows in the order of `LABELS`, which fixes each model's colour."""
    return pd.concat([rows[rows.model == model] for model in LABELS])


def _draw_losses(axes: Axes, history: pd.DataFrame, published: pd.DataFrame | None) -> pd.DataFrame:
    curves = []
    for (model, rows), colour in zip(history.groupby("model", sort=False), PALETTE, strict=False):
        for part, dashes in (("training", "-"), ("validation", "--")):
            # The thesis numbers its epochs from 0.
            ours = curve(f"{model}_{part}", rows.epoch - 1, rows[f"{part}_loss"])
            axes.plot(ours.x, ours.y, dashes, color=colour, linewidth=1)
            curves.append(ours)
            if published is not None:
                theirs = published[published.series == f"{model}_{part}"]
                axes.plot(theirs.x, theirs.y, ":", color=colour, alpha=0.45, zorder=1)
    axes.plot([], [], "-", color=GREY, linewidth=1, label="training")
    axes.plot([], [], "--", color=GREY, linewidth=1, label="validation")
    axes.set(title="(a) Loss", xlabel="Epoch", ylabel="Mean squared error", yscale="log")
    axes.legend()
    return pd.concat(curves, ignore_index=True)


def _draw(
    results: Results, prefix: str, compare: bool
) -> tuple[Figure, pd.DataFrame, pd.DataFrame]:
    """The figure, and the numbers of each panel."""
    history, errors = (_by_model(results[prefix + table]) for table in ("history", "errors"))
    p = results.params(f"{prefix}errors")
    theirs = [published_curves(f"fig_6_14{panel}") if compare else None for panel in "ab"]
    fig, (left, right) = panels(1, 2, height=3.4)
    losses = _draw_losses(left, history, theirs[0])
    curves = mean_curves(errors, series="model", x="delay_steps", y="nrmse")
    draw_curves(right, curves, LABELS, theirs[1])
    right.set(
        title=f"(b) Test error after {history.epoch.max()} epochs",
        xlabel=f"Delay (steps of {1000 * (p.coarse.dt if prefix else p.dt):g} ms)",
        ylabel="NRMSE",
        yscale="log",
    )
    right.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    right.yaxis.set_major_formatter("{x:g}")
    right.tick_params(axis="y", which="minor", labelleft=False)
    handles, labels = right.get_legend_handles_labels()
    if theirs[0] is not None:
        labels[-1] += f", {theirs[0].x.max() + 1:.0f} epochs"
    fig.legend(handles, labels, loc="outside upper center", ncols=3)
    return fig, losses, curves


@figure(uses=["capacity.fine"], csv=["fig_6_14a", "fig_6_14b"])
def fig_6_14(results: Results) -> Drawing:
    """Stacked LSTMs and stacked Delay Network (DN) cells learn to delay band-limited noise.

    (a) Training and validation loss. (b) Error by delay: the mean over the test sequences, with
    its 95% interval. The dotted curves are the published ones.
    """
    fig, losses, errors = _draw(results, "", compare=True)
    return Drawing(fig, {"fig_6_14a": losses, "fig_6_14b": errors})


@figure(uses=["capacity.coarse"])
def capacity_2ms(results: Results) -> Drawing:
    """Figure 6.14 with the same signals at a longer time step, which the thesis does not show.

    The DN keeps that figure's initial delays θ, in steps. The rescaled DN, our addition, starts
    with delays inside the shorter window.
    """
    fig, losses, errors = _draw(results, "coarse_", compare=False)
    return Drawing(fig, pd.concat([errors, losses]))
