from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from spikedyn.kit import (
    Drawing,
    MissingError,
    Results,
    curve,
    figure,
    letter,
    panels,
    published_claims,
    style,
)

# Published: the rodent mPFC cells of Tiganj et al. (2016), as thesis 6.2.8 quotes them.
_RODENT = {"cells": 73, "r": 0.52, "slope": 0.18, "intercept": 0.27}
_RODENT_ERRORS = {"slope_error": 0.04, "intercept_error": 0.07}
# Published: the standard errors of the thesis's own fit, whose values are in claims.csv.
_THESIS_ERRORS = {"slope_error": 0.03, "intercept_error": 0.06}
_BASELINES = {"lowpass_chain": "Lowpass chain (median)", "random_system": "Random system (median)"}


@figure(csv=["fig_6_22", "fig_6_22_activity", "fig_6_22_regression"])
def fig_6_22(results: Results) -> Drawing:
    """A spiking Delay Network's neurons fire in turn, and later fields are wider, as in rodents.

    (a) The cosine similarity between the population's activity at two times. (b) The state on
    random encoders, each scaled from 0 to 1. The thick curve predicts their peaks from the length
    of the ideal state's path after the pulse. The dashed curve is that of Figure 6.4, which follows
    an impulse. The thesis's peaks come earlier than ours, so they bend more. We choose encoders as
    the author does, and his are at the early edge of what a random draw of 73 gives. (c) Each time
    cell's width against its peak time. (d) That regression, beside those of two systems that hold
    no window, and the published ones. The rodent recordings (Tiganj et al. 2016) are not public, so
    only their statistics appear.
    """
    activity, path, p = results["activity"], results["path"], results.params("activity")
    if "span" not in activity:
        raise MissingError("time_cells/activity is from an earlier release; run time_cells again")
    cells, fits = results["cells"].query("trial == 0"), _fits(results)
    rates = activity.pivot(index="cell", columns="time", values="activity").to_numpy()
    spans = activity.groupby("cell").span.first().to_numpy()

    fig, ((similar, sequence), (scatter, table)) = panels(2, 2, height=6.3, height_ratios=(1.1, 1))
    _draw_heat_maps(similar, sequence, rates, spans, p.theta)
    span = path[path.time.between(p.earliest_peak, p.latest_peak)]
    sequence.plot(span.time, len(rates) * span.pulse_length, color=style.BLACK, lw=5, alpha=0.8)
    sequence.plot(path.time, len(rates) * path.length, color="white", linestyle="--", linewidth=1)
    curves = [
        curve("path length", path.time, path.length),
        curve("path length after the pulse", span.time, span.pulse_length),
        curve("time cells", cells.peak, cells.width),
    ]

    sns.scatterplot(cells, x="peak", y="width", color=style.METHODS["dn"], s=9, ax=scatter)
    ends = np.array([0, p.theta])
    lines = {
        "This trial": (style.METHODS["dn"], "-"),
        "Thesis (published)": (style.BLACK, ":"),
        "Rodent (published)": (style.ORANGE, "--"),
    }
    for name, (colour, dashes) in lines.items():
        width = fits.intercept[name] + fits.slope[name] * ends
        scatter.plot(ends, width, color=colour, linestyle=dashes, label=name.lower())
        curves.append(curve(name.lower(), ends, width))
    scatter.set(xlabel="Peak time μ (s)", ylabel="Width σ (s)", xlim=ends)
    scatter.set_ylim(0, 1.15 * scatter.get_ylim()[1])  # room for the legend
    scatter.set_title("Later fields are wider")
    scatter.legend(loc="upper left", fontsize=7)
    _draw_table(table, fits)
    letter(similar, sequence, scatter, table)

    data = {
        "fig_6_22": pd.concat(curves),
        "fig_6_22_activity": activity[["cell", "time", "activity", "span"]],
        "fig_6_22_regression": fits.reset_index(names="source"),
    }
    return Drawing(fig, data)


def _fits(results: Results) -> pd.DataFrame:
    """The regression's statistics, with a row for each source."""
    trials = results["trials"]
    others = results["baselines"].groupby("system") if "baselines" in results else []
    ids = {"cells": "count", "r": "r", "slope": "slope", "intercept": "intercept"}
    published = published_claims().published
    thesis = {name: published[f"time_cells_{claim}"] for name, claim in ids.items()}
    rows = {
        "This trial": trials.set_index("trial").loc[0, [*ids, *_THESIS_ERRORS]].to_dict(),
        f"Median of {len(trials)}": trials[list(ids)].median().to_dict(),
        **{_BASELINES[name]: rows[list(ids)].median().to_dict() for name, rows in others},
        "Thesis (published)": thesis | _THESIS_ERRORS,
        "Rodent (published)": _RODENT | _RODENT_ERRORS,
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def _draw_heat_maps(
    similar: Axes, sequence: Axes, rates: np.ndarray, spans: np.ndarray, theta: float
) -> None:
    unscaled = rates * spans[:, None]  # as in the thesis, a cell that varies more counts for more
    with np.errstate(invalid="ignore"):  # a time at which every cell is at 0 is left blank
        directions = unscaled / np.linalg.norm(unscaled, axis=0)
    similarity = directions.T @ directions
    look: dict[str, Any] = {"aspect": "auto", "cmap": "jet", "interpolation": "nearest"}
    similar.imshow(similarity, extent=(0, theta, theta, 0), **look)
    similar.set(xlabel="Time (s)", ylabel="Time (s)")
    similar.set_title(f"Cosine similarity, {np.nanmin(similarity):.2f} (blue) to 1")
    sequence.imshow(rates, extent=(0, theta, len(rates), 0), **look)
    sequence.set(xlabel="Time (s)", ylabel="Cell", title="Activity, 0 (blue) to 1")


def _draw_table(axes: Axes, fits: pd.DataFrame) -> None:
    def with_error(value: float, error: float) -> str:
        return f"{value:.2f}" + ("" if np.isnan(error) else f"\n± {error:.2f}")

    text = [
        [
            source.replace(" (", "\n(").replace(" of", "\nof"),
            f"{fit.cells:g}",
            f"{fit.r:.2f}",
            with_error(fit.slope, fit.slope_error),
            with_error(fit.intercept, fit.intercept_error),
        ]
        for source, fit in fits.iterrows()
    ]
    table = axes.table(
        text,
        colLabels=["", "Cells", "R", "Slope", "Intercept"],
        colWidths=[0.36, 0.13, 0.13, 0.17, 0.21],
        cellLoc="center",
        edges="B",
        bbox=(-0.1, -0.2, 1.1, 1.18),  # type: ignore[arg-type]
    )
    table.auto_set_font_size(False)
    table.set(fontsize=8, in_layout=False)
    for cell in table.get_celld().values():
        cell.set(edgecolor=style.GREY, linewidth=0.5)
    axes.set_axis_off()
    axes.set_title("σ against μ (± standard error)")
