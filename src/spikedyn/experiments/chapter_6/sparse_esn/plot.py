import pandas as pd

from spikedyn.kit import Drawing, Results, draw_curves, figure, letter, mean_curves, panels, style


@figure()
def extra_sparse_esn(results: Results) -> Drawing:
    """Sparse echo state networks (ESN) against the tanh Delay Network (DN), on Figure 6.11's task.

    (a) The mean error over delays, against the recurrent weights that a step multiplies by. The
    ESNs keep the dense one's hyperparameters, apart from the gain. (b) The DN, the ESN of
    proportional connectivity, and the ESN nearest the DN in cost, at its best gain. Bands and bars
    are 95% intervals, and dashes are trials. The thesis describes this, and does not show it.
    """
    trials, p = results["trials"], results.params("trials")
    names = {"dn": "DN, rate tanh", "proportional": f"ESN, {p.connectivity:.0%} connectivity"}
    by_gain = trials.gain.map(lambda gain: f"ESN, constant in-degree, gain {gain:g}")
    trials = trials.assign(name=trials.method.map(names).fillna(by_gain), ms=1e3 * trials.delay)
    means = trials.groupby(["name", "weights", "trial"], as_index=False, sort=False).nrmse.mean()
    costs = mean_curves(means, "name", "weights", "nrmse").sort_values("x", kind="stable")

    constant = trials[trials.method == "constant"]
    budget = trials[trials.method == "dn"].weights.iloc[0]
    equal = constant[constant.weights == min(constant.weights, key=lambda w: abs(w - budget))]
    best = equal[equal.name == equal.groupby("name").nrmse.mean().idxmin()]
    delays = mean_curves(
        pd.concat([trials[trials.method != "constant"], best]), "name", "ms", "nrmse"
    )

    gains = constant.name.unique()
    colours = dict(zip(gains, style.shades(len(gains) + 1)[:-1], strict=True))
    colours |= {names["dn"]: style.METHODS["dn_rate"], names["proportional"]: style.METHODS["esn"]}
    fig, (left, right) = panels(1, 2, height=3.6, sharey=True)
    for name, colour in colours.items():
        rows = costs[costs.series == name]
        bars = rows.y - rows.y_low, rows.y_high - rows.y
        left.errorbar(rows.x, rows.y, bars, color=colour, marker="o", label=name)
        each = means[means.name == name]
        left.plot(each.weights, each.nrmse, "_", color=colour, markersize=6)
    left.axvline(budget, color=style.GREY, linestyle=":", zorder=0, label="the DN's cost")
    left.set(xscale="log", yscale="log", xlabel="Recurrent weights", ylabel="NRMSE")
    left.set(title=f"{p.n_neurons:,} neurons")
    left.yaxis.set_major_formatter("{x:g}")
    left.set_yticks([0.2, 0.3, 0.5], ["0.2", "0.3", "0.5"], minor=True)
    draw_curves(right, delays, colours=colours, marker="o")
    right.set(xlabel="Delay (ms)", title=f"By delay (constant in-degree: {best.in_degree.iloc[0]})")
    letter(left, right)
    fig.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return Drawing(fig, pd.concat([costs.assign(panel="a"), delays.assign(panel="b")]))
