from itertools import cycle

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spikedyn.experiments.companions.mayor_liquid import measures
from spikedyn.experiments.companions.mayor_liquid.params import KERNELS, Params
from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    estimate,
    figure,
    letter,
    mean_curves,
    panels,
    published_claims,
    style,
    table,
)

NO_MEMORY = "input's autocorrelation"


def _drive(p: Params, rate: float) -> str:
    liquid = p.liquid
    ratio = rate * liquid.drive_trains * liquid.weight * liquid.tau_rc / liquid.threshold
    return f"Drive {rate:g} Hz ({ratio:.2g} × threshold)"


def _curves(
    rows: pd.DataFrame, series: str, x: str = "delay", y: str = "correlation"
) -> pd.DataFrame:
    """Means over trials, against milliseconds."""
    return mean_curves(rows.assign(ms=(1e3 * rows[x]).round(6)), series, "ms", y)


def _no_memory(axes: Axes, rows: pd.DataFrame, x: str = "delay") -> pd.DataFrame:
    mean = _curves(rows[rows.source == "input"].assign(name=NO_MEMORY), "name", x)
    axes.plot(mean.x, mean.y, "--", color=style.BLACK, linewidth=1, label=NO_MEMORY)
    return mean


def _legend(fig: Figure, axes: Axes, columns: int) -> None:
    fig.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


@figure(uses=["mayor_liquid.readouts"])
def mayor_fig_2(results: Results) -> Drawing:
    """Many inputs are recovered at once from the membrane potentials of one liquid.

    Left: some targets and outputs of the first liquid. Right: that liquid's readouts one by one,
    and the mean over readouts and liquids with its 95% interval. Only what lies above the input's
    autocorrelation is memory.
    """
    recall, examples, p = results["recall"], results["examples"], results.params("recall")
    fig, axes = panels(len(p.drive_rates), 2, 0.4 + 2.6 * len(p.drive_rates), squeeze=False)
    data = []
    for rate, (left, right) in zip(p.drive_rates, axes, strict=True):
        curves = []
        shown = examples[examples.drive_rate == rate].groupby("signal")
        for place, (signal, rows) in enumerate(shown):
            for name, colour, width in (
                ("output", style.METHODS["lsm"], 0.6),
                ("target", style.BLACK, 0.8),
            ):
                label = None if place else name
                left.plot(1e3 * rows.time, rows[name] + 3 * place, c=colour, lw=width, label=label)
                curves.append(curve(f"{name} {signal}", 1e3 * rows.time, rows[name]))
        left.set_yticks(3 * np.arange(len(shown)), np.arange(len(shown)) + 1)
        left.set(xlabel="Time (ms)", ylabel=f"Signal, {1e3 * p.streams.example_delay:g} ms ago")
        left.set(title=_drive(p, rate))

        rows = recall[(recall.drive_rate == rate) & (recall.source != "spikes")]
        first = rows[(rows.trial == 0) & (rows.source == "potentials")]
        for signal, one in first.groupby("signal"):
            label = None if signal else "one readout"
            right.plot(1e3 * one.delay, one.correlation, color="0.75", linewidth=0.6, label=label)
            curves.append(curve(f"readout {signal}", 1e3 * one.delay, one.correlation))
        means = measures.mean_over_signals(rows)
        curves.append(_curves(means[means.source == "potentials"].assign(name="mean"), "name"))
        names = {"mean": f"mean of {p.trials} liquids"}
        draw_curves(right, curves[-1], names, colours={"mean": style.METHODS["lsm"]}, marker="o")
        curves.append(_no_memory(right, means))
        right.set(xlabel="Delay (ms)", ylabel="Correlation", ylim=(None, 1))
        data.append(pd.concat(curves).assign(drive_rate=rate))
    axes[0, 1].legend()
    _legend(fig, axes[0, 0], 2)
    letter(*axes.flat)
    return Drawing(fig, pd.concat(data))


@figure(uses=["mayor_liquid.readouts"])
def mayor_fig_3(results: Results) -> Drawing:
    """Where each readout's largest weights lie, by magnitude, averaged over liquids.

    A light diagonal means that a signal is read from the neurons into which it was injected.
    Above each panel is the diagonal's share, and in brackets that with weights ranked by signed
    value. Chance gives each group an equal share.
    """
    weights, p = results["weights"], results.params("weights")
    counts = weights.groupby(["drive_rate", "delay", "signal", "group"]).by_magnitude.mean()
    own, signed = (
        measures.own_share(weights, ranking).groupby(["drive_rate", "delay"]).share.mean()
        for ranking in ("by_magnitude", "by_value")
    )
    shape, n = (len(p.drive_rates), len(p.diffusion.delays)), p.diffusion.signals
    fig, axes = panels(*shape, 0.3 + 2.3 * shape[0], squeeze=False, sharex=True, sharey=True)
    look = {"cmap": "gray", "annot": True, "fmt": ".1f", "square": True, "cbar": False}
    for rate, row in zip(p.drive_rates, axes, strict=True):
        for delay, panel in zip(p.diffusion.delays, row, strict=True):
            cells = counts[rate, delay].to_numpy().reshape(n, n)
            cells = pd.DataFrame(cells, index=range(1, n + 1), columns=range(1, n + 1))
            sns.heatmap(cells, vmin=0, vmax=counts.max(), ax=panel, **look)
            panel.tick_params(labelrotation=0)
            shares = f"own: {own[rate, delay]:.0%} (signed: {signed[rate, delay]:.0%})"
            panel.set(title=f"{1e3 * delay:g} ms\n{shares}")
        row[0].set(ylabel=f"Drive {rate:g} Hz\nReadout")
    for panel in axes[-1]:
        panel.set(xlabel="Group of neurons")
    label = f"Count among the {p.diffusion.largest} largest weights"
    fig.colorbar(axes[0, 0].collections[0], ax=axes, label=label, shrink=0.8, aspect=30)
    letter(*axes.flat)
    return Drawing(fig, counts.rename("count").reset_index())


@figure(uses=["mayor_liquid.readouts"])
def mayor_fig_4(results: Results) -> Drawing:
    """The correlation of each readout with the one input, at every shift; mean and 95% interval.

    A dot marks the trained delay and a triangle the curve's peak.
    """
    shifts, p = results["shifts"], results.params("shifts")
    fig, axes = panels(1, len(p.drive_rates), 3.5, squeeze=False, sharey=True)
    data = []
    for rate, panel in zip(p.drive_rates, axes[0], strict=True):
        rows = shifts[shifts.drive_rate == rate]
        readouts = rows[rows.source == "potentials"]
        names = readouts.delay.map(lambda delay: f"trained for {1e3 * delay:g} ms")
        curves = _curves(readouts.assign(name=names), "name", "shift")
        ordered = curves.series.unique()
        draw_curves(
            panel, curves, colours=dict(zip(ordered, style.shades(len(ordered)), strict=True))
        )
        for line, delay in zip(list(panel.lines), readouts.delay.unique(), strict=True):
            x, y = line.get_data()
            panel.plot(1e3 * delay, np.interp(1e3 * delay, x, y), "o", color=line.get_color())
            panel.plot(x[np.argmax(y)], np.max(y) + 0.02, "v", color=line.get_color())
        data.append(pd.concat([curves, _no_memory(panel, rows, "shift")]).assign(drive_rate=rate))
        published = published_claims().published["mayor_peak_shift"]
        panel.axvline(published, color=style.GREY, ls=":", label="published peak for 50 ms")
        panel.set(xlabel="Shift (ms)", title=_drive(p, rate))
    axes[0, 0].set(ylabel="Correlation")
    _legend(fig, axes[0, 0], 4)
    letter(*axes.flat)
    return Drawing(fig, pd.concat(data))


@figure(uses=["mayor_liquid.kernels"])
def mayor_fig_5(results: Results) -> Drawing:
    """Least squares against support vector regression, trained on the same steps of one input.

    Below: each readout's correlation less that of least squares. If those steps are a subsample,
    the dashed line is least squares on all of them.
    """
    gains, p = measures.gains(results["kernels"]), results.params("kernels")
    fig, axes = panels(2, len(p.drive_rates), 5, squeeze=False, sharex=True, sharey="row")
    labels = {name: f"SVR, {name}" for name in KERNELS}
    rivals = {"least squares": ("-", p.kernels.samples)}
    if p.kernels.samples < p.train_steps:
        rivals["least squares, all steps"] = ("--", p.train_steps)
    data = []
    for rate, column in zip(p.drive_rates, axes.T, strict=True):
        for panel, y in zip(column, ("correlation", "gain"), strict=True):
            curves = _curves(gains[gains.drive_rate == rate], "readout", y=y)
            draw_curves(panel, curves[curves.series.isin(KERNELS)], labels, marker="o")
            for name, (dashes, steps) in rivals.items():
                line, label = curves[curves.series == name], f"least squares, {steps:,} steps"
                panel.plot(line.x, line.y, dashes, color=style.BLACK, linewidth=1, label=label)
            data.append(curves.assign(drive_rate=rate, quantity=y))
        column[0].set(title=_drive(p, rate))
        column[1].set(xlabel="Delay (ms)")
    axes[0, 0].set(ylabel="Correlation")
    axes[1, 0].set(ylabel="Gain over least squares")
    _legend(fig, axes[0, 0], 3)
    letter(*axes.flat)
    return Drawing(fig, pd.concat(data))


def _by_network(results: Results, name: str) -> pd.DataFrame:
    """The liquids' table and the delay networks', told apart by `network`."""
    liquids = results[name]
    names = liquids.drive_rate.map(lambda rate: f"liquid, drive {rate:g} Hz")
    others = results[f"dn_{name}"].assign(network="delay networks")
    return pd.concat([liquids.assign(network=names), others], ignore_index=True)


@figure(uses=["mayor_liquid.readouts", "mayor_liquid.delay_networks"])
def mayor_vs_dn(results: Results) -> Drawing:
    """The liquid against a delay network per signal, with as many neurons in all.

    The signals and the training of the readouts are the same; means and 95% intervals. The delay
    networks fire faster, have slow synapses and get no noise. Neither source has this comparison.
    """
    recall, p = _by_network(results, "recall"), results.params("dn_recall")
    recall = recall[recall.trial <= results["dn_recall"].trial.max()]  # with the same signals
    means = measures.mean_over_signals(recall, "network")
    firing = _by_network(results, "firing")
    rates = firing[firing.inputs > 0].groupby("network", sort=False).rate.mean()
    labels = {name: f"{name} (fires at {rate:.0f} Hz)" for name, rate in rates.items()}
    liquids = cycle([style.METHODS["lsm"], style.GREY, style.YELLOW])
    colours = dict(zip(labels, liquids, strict=False)) | {"delay networks": style.METHODS["dn"]}
    titles = {
        "potentials": "Read from membrane potentials",
        "spikes": f"Read from spikes, {1e3 * p.readout_tau:g} ms lowpass",
    }
    fig, axes = panels(1, 2, 3.5, sharey=True)
    data = []
    for (source, title), panel in zip(titles.items(), axes, strict=True):
        curves = _curves(means[means.source == source], "network")
        draw_curves(panel, curves, labels, colours=colours, marker="o")
        baseline = _no_memory(panel, means[means.network == "delay networks"])
        data.append(pd.concat([curves, baseline]).assign(source=source))
        panel.set(xlabel="Delay (ms)", title=title)
    axes[0].set(ylabel=f"Mean correlation of {p.streams.signals} readouts", ylim=(None, 1))
    _legend(fig, axes[0], 2)
    letter(*axes)
    return Drawing(fig, pd.concat(data))


@table(uses=["mayor_liquid.readouts"])
def mayor_firing(results: Results) -> pd.DataFrame:
    """The liquid's firing without inputs and with them: means over liquids, with 95% intervals.

    CV is that of a neuron's interspike intervals. Synchrony is 1 for identical spike trains.
    """
    firing, p = results["firing"], results.params("firing")
    rows = []
    for (rate, inputs), trials in firing.groupby(["drive_rate", "inputs"]):
        row = {"drive_rate": rate, "inputs": inputs}
        for name in ("rate", "cv", "synchrony"):
            columns = name, f"{name}_low", f"{name}_high"
            row |= dict(zip(columns, estimate(trials[name])[:3], strict=True))
        rows.append({**row, "synchrony_if_independent": p.liquid.n_neurons**-0.5})
    return pd.DataFrame(rows)
