from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D

from spikedyn.experiments.chapter_7.hardware_delay.cases import by_case
from spikedyn.experiments.chapter_7.hardware_delay.window import readout, stimulus
from spikedyn.experiments.chapter_7.stand_ins import STAND_INS, heading, source
from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    estimate,
    figure,
    letter,
    mean_curves,
    published_table,
    style,
    table,
)

# The 95% intervals that Table 7.1 prints, by the backend that each row asks for.
PUBLISHED = {
    "braindrop": ("Braindrop", 0.156, 0.163),
    "loihi": ("Loihi", 0.146, 0.153),
    "loihi_emulator": ("Nengo-Loihi emulator", 0.145, 0.151),
    "cpu": ("Reference CPU", 0.055, 0.059),
}
_RIBBON = sns.color_palette("blend:#a8ddb5,#43a2ca,#333333", 100)


@figure(csv=["fig_7_2", "fig_7_2_traces"])
def fig_7_2(results: Results) -> Drawing:
    """The Delay Network on Braindrop and Loihi, or on what stands in for them.

    (a, b) The window and the state in the first trial of the first test case. The inset is that
    trial's error at each delay. (c) The error over the whole window in every trial, by test case
    and pooled, beside the trials that the author released.

    The model of Braindrop has the chip's unequal synapses, and none of its other sources of error.
    Panel (c) shows how much more accurate than the chip that makes it.
    """
    fig = Figure(figsize=(style.WIDTH, 7.6))
    grid = fig.add_gridspec(2, 1, height_ratios=[3, 2])
    above, below = fig.add_subfigure(grid[0]), fig.add_subfigure(grid[1])
    axes = above.subplots(2, 2, sharex=True, sharey="row")
    traces = []
    for (window, state), (chip, stand_in) in zip(axes.T, STAND_INS.items(), strict=True):
        name = source(results, chip, stand_in)
        rows = results[f"{name}_traces"].query("trial == 0")
        traces += _draw_trial(window, state, rows, results.params(f"{name}_traces"), name)
        window.set_title(heading(chip, name), fontsize=8.5)
    axes[0, 0].set_ylabel("Delay Network")
    axes[1, 0].set_ylabel("State vector")

    cases, pooled = below.subplots(1, 2, sharey=True, width_ratios=[5, 1])
    errors = _draw_errors(cases, pooled, results)
    below.legend(*cases.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    letter(*axes[0], cases)
    curves = mean_curves(errors, series="series", x="case", y="nrmse")
    return Drawing(fig, {"fig_7_2": curves, "fig_7_2_traces": pd.concat(traces).drop_duplicates()})


def _draw_trial(
    window: Axes, state: Axes, rows: pd.DataFrame, p: Any, name: str
) -> list[pd.DataFrame]:
    """The window as a ribbon of delays, with its error inset, and the state under it."""
    wide = rows[rows.kind == "state"].pivot(index="time", columns="channel")
    time, u = wide.index.to_numpy(float).round(6), stimulus(p, case=1)
    x, ideal, basis = wide.output.to_numpy(), wide.ideal.to_numpy(), readout(p, len(_RIBBON))
    for output, colour in zip((x @ basis).T[::-1], _RIBBON[::-1], strict=True):
        window.plot(time, output, color=colour, linewidth=0.8, rasterized=True)
    (given,) = window.plot(time, u, "--", color="darkgreen")
    window.set_ylim(1.6 * -abs(u).max(), 2.1 * abs(u).max())
    ribbon = tuple(Line2D([], [], color=colour) for colour in _RIBBON[::20])
    _legend(window, {"Input": given, "Output": ribbon})

    delays = np.linspace(0, p.theta, len(_RIBBON))
    error = np.linalg.norm((x - ideal) @ basis, axis=0) / np.linalg.norm(ideal @ basis, axis=0)
    inset = window.inset_axes((0.68, 0.8, 0.29, 0.19))
    inset.scatter(delays, error, s=1.5, color=_RIBBON, linewidths=0)
    inset.tick_params(labelsize=6, length=2, pad=1)
    inset.set(ylim=(0, 1.1 * error.max()), xticks=[0, p.theta])
    inset.set_xlabel("Delay (s)", fontsize=6, labelpad=-6)
    inset.set_ylabel("NRMSE", fontsize=6, labelpad=1)

    state.set_prop_cycle(color=style.PALETTE[: p.order])
    actual = state.plot(time, x, linewidth=0.6)
    state.set_prop_cycle(color=style.PALETTE[: p.order])
    _legend(state, {"Ideal": tuple(state.plot(time, ideal, "--")), "Actual": tuple(actual)})
    state.set(xlabel="Time (s)", ylim=(1.45 * -abs(ideal).max(), 1.2 * abs(ideal).max()))
    stored = [
        curve(f"{name}_{kind}_{channel:g}", time, part.output).assign(ideal=part.ideal.to_numpy())
        for (kind, channel), part in rows.groupby(["kind", "channel"])
    ]
    return [*stored, curve("input", time, u), curve(f"{name}_nrmse_by_delay", delays, error)]


def _legend(axes: Axes, entries: dict[str, Any]) -> None:
    side_by_side = {tuple: HandlerTuple(ndivide=None, pad=0)}
    place: dict[str, Any] = {"loc": "lower right", "ncols": 2, "borderpad": 0, "handlelength": 3}
    axes.legend(entries.values(), entries, handler_map=side_by_side, **place)


def _draw_errors(cases: Axes, pooled: Axes, results: Results) -> pd.DataFrame:
    """A violin for each platform in each test case. Published trials are pale, and dashed."""
    released = dict(list(published_table("fig_7_2_trials").groupby("platform")))
    parts, colours = [], {}
    for name in ("braindrop", "braindrop_model", "loihi", "loihi_emulator", "cpu"):
        label, colour = style.BACKENDS[name]
        if name in released:
            pale = tuple(0.6 + 0.4 * np.array(to_rgb(colour)))
            parts.append(
                released[name].assign(series=f"published_{name}", label=f"{label}, published")
            )
            colours[f"{label}, published"] = pale
            sns.kdeplot(y=released[name].nrmse, ax=pooled, color=colour, linestyle="--", lw=1)
        if f"{name}_errors" in results:
            parts.append(results[f"{name}_errors"].assign(series=name, label=label))
            colours[label] = colour
            sns.kdeplot(y=parts[-1].nrmse, ax=pooled, color=colour, warn_singular=False)
    errors = pd.concat(parts, ignore_index=True)
    violins: dict[str, Any] = {"density_norm": "width", "inner": None, "saturation": 1}
    violins |= {"linewidth": 0.4}
    sns.violinplot(errors, x="case", y="nrmse", hue="label", palette=colours, ax=cases, **violins)
    cases.legend().remove()
    cases.set(xlabel="Test case", ylabel="NRMSE", title="Overall error")
    return errors


@table()
def table_7_1(results: Results) -> pd.DataFrame:
    """The Delay Network's mean NRMSE and its bootstrapped 95% interval, beside the published one.

    Where a board was absent, its row gives the Loihi emulator's numbers, and says so.
    """
    rows = []
    for wanted, (method, low, high) in PUBLISHED.items():
        errors = results[f"{source(results, wanted)}_errors"]
        *interval, n = estimate(errors.nrmse)
        rows.append((method, low, high, *np.round(interval, 4), n, *_origin(errors, wanted)))
    columns = "method published_low published_high measured ci_low ci_high n backend note"
    return pd.DataFrame(rows, columns=columns.split())


@table()
def table_7_1_cases(results: Results) -> pd.DataFrame:
    """Table 7.1 by test case: the NRMSE's mean and SD, beside those of the released trials."""
    parts = []
    for platform in ("braindrop", "loihi", "cpu"):
        errors = results[f"{source(results, platform)}_errors"]
        rows = by_case(errors, platform).round(4).reset_index()
        rows.insert(0, "method", PUBLISHED[platform][0])
        rows[["backend", "note"]] = _origin(errors, platform)
        parts.append(rows)
    return pd.concat(parts, ignore_index=True)


def _origin(errors: pd.DataFrame, wanted: str) -> tuple[str, str]:
    """The backend that ran, and a note if it is not the one wanted."""
    backend = errors.backend.iloc[0]
    return backend, "stand-in: Loihi emulator" if wanted != backend == "loihi_emulator" else ""
