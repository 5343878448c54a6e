from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns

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
from spikedyn.kit.style import BLACK, BLUE, GREEN, PURPLE


def _sweep(results: Results, x: str) -> tuple[pd.DataFrame, dict[str, str]]:
    """The mean error of each neuron type along a sweep, and the types' labels."""
    tables = ["sines", "added_sines"] if "added_sines" in results else ["sines"]
    trials = pd.concat([results[table] for table in tables])
    labels = {name: model.label for name, model in results.params(tables[-1]).sines.models.items()}
    return mean_curves(trials[trials.sweep == x], series="model", x=x, y="rmse"), labels


@figure(uses=["neuron_models.sines", "neuron_models.added"])
def fig_5_4(results: Results) -> Drawing:
    """Poisson and non-leaky neurons keep their precision at any frequency; leaky ones do not.

    The neuron count grows with the input's frequency, and the filter's time constant shrinks with
    it, while firing rates stay fixed. All neuron types share their seeds, so the regular LIF's
    curve hides the adaptive one's wherever a run is too short for adaptation to act. Bands are 95%
    intervals of the mean.
    """
    curves, labels = _sweep(results, "frequency")
    fig, axes = panels(height=3.4)
    draw_curves(axes, curves, labels)
    axes.set(xlabel="Frequency (Hz)", ylabel="RMSE", xscale="log")
    axes.legend()
    return Drawing(fig, curves)


@figure(uses=["neuron_models.sines", "neuron_models.added"])
def fig_5_5(results: Results) -> Drawing:
    """More neurons remove the error of Poisson and non-leaky neurons, but not that of leaky ones.

    State discrepancy is a bias, which no averaging removes. Bands are 95% intervals of the mean,
    and the curves with diamonds are the published ones.
    """
    curves, labels = _sweep(results, "neurons")
    counts = np.unique(curves.x)
    reference = curve("reference_5_over_sqrt_n", counts, 5 / np.sqrt(counts))
    fig, axes = panels(height=3.4)
    draw_curves(axes, curves, labels, published_curves("fig_5_5"))
    axes.plot(reference.x, reference.y, "--", color=BLACK, linewidth=0.9, label=r"$5/\sqrt{n}$")
    axes.set(xlabel="Neurons n", ylabel="RMSE", xscale="log", yscale="log")
    axes.legend(loc="lower left")
    return Drawing(fig, pd.concat([curves, reference]))


@figure(uses=["neuron_models.adaptation"])
def extra_adaptive(results: Results) -> Drawing:
    """Adaptation ruins an integrator, and one excitatory autapse per neuron restores it.

    The three networks have the same tuning curves and decoders. (a) One seed. (b) Every
    seed's error against the ideal integral.
    """
    traces, trials = results["integrator_traces"], results["integrators"]
    looks: dict[str, dict[str, Any]] = {
        "regular": {"label": "LIF", "color": PURPLE, "linewidth": 3.5, "alpha": 0.45},
        "adaptive": {"label": "Adaptive LIF", "color": GREEN},
        "cancelled": {"label": "Adaptive LIF with autapses", "color": BLUE, "linewidth": 0.9},
    }
    fig, (left, right) = panels(1, 2, width_ratios=[2, 1])
    curves = [curve(name, traces.time, traces[name]) for name in ("ideal", *looks)]
    for name, look in looks.items():
        rows = trials[trials.model == name]
        left.plot(traces.time, traces[name], **look)
        curves.append(curve(f"{name}_nrmse", rows.trial, rows.nrmse))
    left.plot(traces.time, traces.ideal, "--", color=BLACK, linewidth=0.9, label="Ideal")
    left.set(xlabel="Time (s)", ylabel="State")
    palette = {name: look["color"] for name, look in looks.items()}
    sns.stripplot(
        trials,
        x="model",
        y="nrmse",
        hue="model",
        palette=palette,
        jitter=False,
        alpha=0.6,
        ax=right,
    )
    right.set(xlabel="", ylabel="NRMSE", ylim=(0, None))
    letter(left, right)
    right.set_xticks(range(len(looks)), ["LIF", "Adaptive", "With\nautapses"])
    fig.legend(loc="outside upper center", ncols=4)
    return Drawing(fig, pd.concat(curves))
