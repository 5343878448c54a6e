import numpy as np
import pandas as pd

from spikedyn.kit import Drawing, Results, draw_curves, figure, letter, mean_curves, panels

_LABELS = {"uniform": "Uniform", "sobol": "Sobol", "rd": "$R_d$", "leech": "Leech lattice"}
_PANELS = (
    ("encoders", "relative", "Neurons", "RMSE / uniform's"),
    ("points", "relative", "Evaluation points", "RMSE / uniform's"),
    ("points", "sampling", "Evaluation points", "Sampling error"),
)


@figure()
def extra_sampling(results: Results) -> Drawing:
    """How the way of drawing encoders and evaluation points changes the representation error.

    The left and middle panels show the RMSE on fresh points, divided by its mean under uniform
    sampling. The right panels show the distance from the output of decoders that were solved on
    very many points. Their legends give each curve's slope, for which the thesis expects -0.5 with
    uniform points and nearly -1 with scattered ones. Bands are 95% intervals of the mean.
    """
    errors = results["errors"]
    case = [errors[name] for name in ("dimensions", "varied", "count")]
    uniform = errors.rmse.where(errors.method == "uniform")
    # Methods share a trial's tuning curves, so the intervals are those of paired differences.
    paired = errors.rmse - uniform.groupby([*case, errors.trial]).transform("mean")
    errors["relative"] = 1 + paired / uniform.groupby(case).transform("mean")
    groups = errors.groupby("dimensions")
    fig, grid = panels(len(groups), 3, height=2.4 * len(groups), squeeze=False)
    tables = []
    for row, (d, trials) in zip(grid, groups, strict=True):
        for axes, (varied, measure, xlabel, ylabel) in zip(row, _PANELS, strict=True):
            rows = trials[trials.varied == varied]
            curves = mean_curves(rows, series="method", x="count", y=measure)
            draw_curves(axes, curves, _LABELS, marker="o", markersize=2.5)
            axes.set(xscale="log", xlabel=xlabel, ylabel=ylabel, title=f"{d}-D {varied}")
            ticks = np.unique(curves.x)[::2]
            axes.set_xticks(ticks, map(str, ticks))
            axes.set_xticks([], minor=True)
            if measure == "sampling":
                logs = np.log(curves.pivot_table("y", index="x", columns="series", sort=False))
                slopes = pd.Series(np.polyfit(np.log(logs.index), logs, 1)[0], logs.columns)
                curves["slope"] = curves.series.map(slopes)
                axes.set(yscale="log", ylim=(curves.y.min() / 2.5, None))
                labels = slopes.map("{:.2f}".format)
                axes.legend(axes.lines, labels, title="Slope", loc="lower left", handlelength=1)
            else:
                curves["rmse"] = (
                    rows.groupby(["method", "count"], sort=False).rmse.mean().to_numpy()
                )
            tables.append(curves.assign(series=f"{d}d_{varied}_{measure}_" + curves.series))
    fullest = max((axes.lines for axes in grid.flat), key=len)
    fig.legend(handles=list(fullest), loc="outside upper center", ncols=4)
    letter(*grid.flat)
    return Drawing(fig, pd.concat(tables))
