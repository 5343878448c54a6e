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
    """Three FORCE methods with tanh units, against the linear units of the Delay Network (NEF).

    Each delays band-limited noise by θ. Lines are mean test errors, with 95% intervals. Targets
    are delayed by whole steps and the NEF's system by θ itself, which makes its curve jagged.
    """
    p, published = results.params("trials"), published_curves("fig_6_13")
    curves = mean_curves(results["trials"], series="method", x="theta", y="nrmse")
    curves = beside_published(curves, published)
    labels = {
        "classic_force": "Classic FORCE",
        "full_force": "Full-FORCE",
        "no_force": "No-FORCE",
        "nef": f"NEF (q = {p.order})",
    }
    colours = {**style.METHODS, "classic_force": style.METHODS["force"], "nef": style.METHODS["dn"]}
    fig, axes = panels(height=4.5)
    axes.axhline(1, color=style.BLACK, linestyle="--", label="100% error")
    draw_curves(axes, curves, labels, published, colours=colours, linewidth=1.8)
    axes.set(
        xscale="log", yscale="log", xlabel="θ (s)", ylabel="NRMSE", xlim=(p.shortest, p.longest)
    )
    axes.set_title(agreement(curves), fontsize=8, loc="right")
    axes.legend(loc="center right", bbox_to_anchor=(1, 0.47), frameon=True)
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
