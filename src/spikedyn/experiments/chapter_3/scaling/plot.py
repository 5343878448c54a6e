from typing import NamedTuple

import pandas as pd
from matplotlib.ticker import LogLocator

from spikedyn.experiments.chapter_3.scaling.fits import exponent
from spikedyn.kit import Drawing, Results, draw_curves, figure, letter, mean_curves, panels
from spikedyn.kit.style import GREY


class _Law(NamedTuple):
    title: str
    varied: str
    exponent: float  # of precision, in Table 3.1
    networks: tuple[str, ...]


_LAWS = (
    _Law("Static", "neurons", 1, ("static",)),
    _Law("Feed-forward", "neurons", 0.5, ("feedforward",)),
    _Law("Recurrent", "neurons", 0.5, ("recurrent",)),
    # Dimensions that grow as n^(2/3) cancel a precision that grows as n^(1/2).
    _Law("Feed-forward", "dimensions", -0.75, ("feedforward_cosine", "feedforward")),
    _Law("Feed-forward", "tau", 1, ("feedforward", "feedforward_slow")),
    _Law("Recurrent", "theta", 1, ("recurrent", "recurrent_input")),
)
_AXES = {"neurons": "Neurons n", "dimensions": "Dimensions q", "tau": "τ (s)", "theta": "θ (s)"}


@figure()
def extra_scaling(results: Results) -> Drawing:
    """The precision laws of Table 3.1, measured. Precision is 1 / RMSE.

    Each legend gives the fitted exponent, and the table's (dashed). Bands are 95% intervals of
    the mean. The law in dimensions was derived for intercepts that follow the cosine-similarity
    distribution, and uniform intercepts are shown too. The second sweep of τ uses slowly firing
    neurons. The sweeps of θ separate the noise of the recurrent population's own spikes from that
    of a spiking input.
    """
    errors = pd.concat([results["errors"], results["cosine_errors"]], ignore_index=True)
    p = results.params("errors")
    errors["precision"] = 1 / errors.rmse
    names = {
        ("dimensions", "feedforward_cosine"): "cosine intercepts",
        ("dimensions", "feedforward"): "uniform intercepts",
        ("tau", "feedforward"): "{:g}–{:g} Hz".format(*p.max_rates),
        ("tau", "feedforward_slow"): "{:g}–{:g} Hz".format(*p.slow_rates),
        ("theta", "recurrent"): "own spikes",
        ("theta", "recurrent_input"): "input spikes",
    }
    fig, grid = panels(2, 3, height=5.4)
    tables = []
    for axes, law in zip(grid.flat, _LAWS, strict=True):
        rows = errors[(errors.varied == law.varied) & errors.network.isin(law.networks)]
        curves, labels = mean_curves(rows, series="network", x="value", y="precision"), {}
        for network in law.networks:
            fit = exponent(errors, network, law.varied)
            labels[network] = f"{names.get((law.varied, network), 'fitted')}: {fit.value:.2f}"
            tables.append(
                curves[curves.series == network].assign(
                    series=f"{network}_by_{law.varied}",
                    exponent=fit.value,
                    exponent_low=fit.low,
                    exponent_high=fit.high,
                    published_exponent=law.exponent,
                )
            )
        draw_curves(axes, curves, labels, marker="o", markersize=2.5)
        first = curves[curves.series == law.networks[0]]
        guide = first.y.iloc[0] * (first.x / first.x.iloc[0]) ** law.exponent
        axes.plot(first.x, guide, "--", color=GREY, label=f"published: {law.exponent:g}")
        axes.set(title=law.title, xlabel=_AXES[law.varied], xscale="log", yscale="log")
        axes.set_xticks(first.x.iloc[::2], [f"{x:g}" for x in first.x.iloc[::2]])
        axes.set_xticks([], minor=True)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.set_yticks([], minor=True)
        low, high = axes.get_ylim()
        axes.set_ylim(top=max(high * (high / low) ** 0.4, 12 * low))  # room for the legend
        axes.legend(loc="upper left", handlelength=1.4)
    for axes in grid[:, 0]:
        axes.set_ylabel("Precision")
    letter(*grid.flat)
    return Drawing(fig, pd.concat(tables))
