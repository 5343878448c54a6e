import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.kit import (
    Drawing,
    Results,
    draw_curves,
    figure,
    mean_curves,
    panels,
    published_curves,
    style,
)

FACTOR = 1.6


@figure()
def fig_6_13(results: Results) -> Drawing:
    """Three FORCE methods with tanh units, against the ideal linear system of the Delay Network.

    Each method delays band-limited noise by θ. Lines are mean test errors, with 95% intervals. The
    thesis's "NEF" has no neurons, so we add a Delay Network with as many tanh units as FORCE has.
    The ideal system's curve is jagged because it delays by θ itself, while the targets are delayed
    by whole steps.
    """
    p, published = results.params("trials"), published_curves("fig_6_13")
    trials = results["trials"]
    if "baseline_trials" in results:
        trials = pd.concat([trials, results["baseline_trials"].query("method == 'nef_tanh'")])
    curves = mean_curves(trials, series="method", x="theta", y="nrmse")
    curves = beside_published(curves, published)
    labels = {
        "classic_force": "Classic FORCE",
        "full_force": "Full-FORCE",
        "no_force": "No-FORCE",
        "nef": f"NEF (q = {p.order}), no neurons",
        "nef_tanh": f"DN of {p.n_neurons} tanh units (ours)",
    }
    colours = {**style.METHODS, "classic_force": style.METHODS["force"], "nef": style.METHODS["dn"]}
    colours["nef_tanh"] = style.GREY
    fig, axes = panels(height=5)
    axes.axhline(1, color=style.BLACK, linestyle="--", label="100% error")
    draw_curves(axes, curves, labels, published, colours=colours, linewidth=1.8)
    axes.set(
        xscale="log", yscale="log", xlabel="θ (s)", ylabel="NRMSE", xlim=(p.shortest, p.longest)
    )
    axes.set_title(agreement(curves), fontsize=8, loc="right")
    fig.legend(loc="outside lower center", ncols=3, fontsize="medium")
    sns.despine(ax=axes, offset=10)
    return Drawing(fig, curves)


def beside_published(curves: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Add the published mean, at the delays that have one; those were read to four digits."""
    pairs = curves.reset_index().merge(published, on="series", suffixes=("", "_published"))
    same = pairs[np.isclose(pairs.x, pairs.x_published, rtol=1e-3)].set_index("index")
    return curves.assign(y_published=same.y_published)


def agreement(curves: pd.DataFrame) -> str:
    """How many of our means lie within `FACTOR` of the published ones."""
    ratios = (curves.y / curves.y_published)[curves.y_published.notna()]
    if ratios.empty:
        return "No delay is one of those published"
    near = ratios.between(1 / FACTOR, FACTOR)
    return (
        f"{near.sum()} of {len(near)} means ({near.mean():.0%}) "
        f"are within a factor of {FACTOR} of the published"
    )
