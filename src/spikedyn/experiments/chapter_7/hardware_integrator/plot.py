import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean
from spikedyn.kit import Drawing, Results, curve, estimate, figure, panels
from spikedyn.kit.style import BACKENDS, BLACK, GREEN, ORANGE


@figure(
    uses=[
        "hardware_integrator.braindrop",
        "hardware_integrator.braindrop_model",
        "hardware_integrator.loihi",
        "hardware_integrator.loihi_emulator",
    ]
)
def fig_7_1(results: Results) -> Drawing:
    """An integrator on Braindrop and Loihi, or on what stands in for them.

    Left: the mean over trials and its bootstrapped 95% interval, against the ideal. Right: the same
    less the ideal; the interval holds the ideal wherever it crosses zero.
    """
    rows = {"(a) Braindrop": "braindrop", "(b) Loihi": "loihi"}
    stand_ins = {"braindrop": ["loihi_emulator", "braindrop_model"], "loihi": ["loihi_emulator"]}
    fig, axes = panels(2, 2, height=5.4, sharex=True, sharey="col")
    means: dict[str, Mean] = {}
    for (left, right), (title, chip) in zip(axes, rows.items(), strict=True):
        present = f"{chip}_traces" in results
        for name in [chip] if present else stand_ins[chip]:
            if name not in means:
                means[name] = Mean(results[f"{name}_traces"])
            mean, (label, colour) = means[name], BACKENDS[name]
            if (chip, name) == ("braindrop", "loihi_emulator"):
                label += " (stand-in)"
            _band(left, mean, 0, label, colour)
            held = f"holds the ideal {mean.coverage().value:.0%} of the time"
            _band(right, mean, mean.ideal, held, colour)
        _ideal(left, right, mean)
        left.set_title(title if present else f"{title}: no board was used", loc="left")
        right.set_title(f"95% interval of the mean of {mean.n} trials", loc="left")
        for panel in (left, right):
            panel.margins(y=0.3)
            panel.legend(loc="upper left", ncols=2 if panel is left else 1, columnspacing=0.8)
    for panel in axes[-1]:
        panel.set_xlabel("Time (s)")
    return Drawing(fig, _curves(means))


@figure(uses=["hardware_integrator.braindrop_model", "hardware_integrator.uncompensated"])
def braindrop_mismatch(results: Results) -> Drawing:
    """The integrator on a model of Braindrop, with and without compensation for its synapses.

    Compensation drives each synapse by its own time constants (Eq. 5.38 and 5.40); without it, each
    is taken for the mean lowpass. Both runs use the same chip and the same networks.
    """
    p = results.params("braindrop_model_errors")
    first = "compensated" if p.mismatch.compensate else "compensation turned off"
    runs = {first: ("braindrop_model", GREEN), "uncompensated": ("uncompensated", ORANGE)}
    fig, (signal, error, spread) = panels(1, 3, height=3.0, width_ratios=[3, 3, 2])
    means, summaries = {}, []
    for place, (name, (step, colour)) in enumerate(runs.items()):
        means[name] = mean = Mean(results[f"{step}_traces"])
        _band(signal, mean, 0, name.capitalize(), colour)
        _band(error, mean, mean.ideal, "", colour)
        errors = results[f"{step}_errors"].nrmse
        value, low, high, n = estimate(errors)
        spread.plot(place + np.linspace(-0.25, 0.25, n), errors, ".", color=colour, markersize=2)
        spread.plot([place - 0.35, place + 0.35], [value, value], color=BLACK)
        spread.annotate(f"mean\n{value:.2g}", (place + 0.38, value), va="center", fontsize=7)
        summaries.append(curve(f"{name}_nrmse", np.nan, value, low, high))
    _ideal(signal, error, mean)
    signal.set(xlabel="Time (s)", title=f"Mean of {mean.n} trials")
    error.set(xlabel="Time (s)", title="Its error and 95% interval")
    spread.set(yscale="log", ylabel="NRMSE", title="Each trial", xticks=[], xlim=(-0.5, 2))
    signal.set_ylim(top=signal.get_ylim()[1] + 0.4 * np.ptp(signal.get_ylim()))
    signal.legend(loc="upper left")
    tau = 1000 * p.braindrop.tau
    fig.suptitle(
        f"Model of Braindrop: time constants of {tau:.1f} ± {tau * p.mismatch.spread:.1f} ms"
    )
    return Drawing(fig, pd.concat([_curves(means), *summaries]))


def _band(axes: Axes, mean: Mean, less: np.ndarray | float, label: str, colour: str) -> None:
    axes.plot(mean.time, mean.value - less, color=colour, label=label, linewidth=1)
    axes.fill_between(mean.time, mean.low - less, mean.high - less, color=colour, alpha=0.3, lw=0)


def _ideal(signal: Axes, error: Axes, mean: Mean) -> None:
    signal.plot(mean.time, mean.ideal, "--", color=BLACK, linewidth=0.8, label="Ideal")
    error.axhline(0, linestyle="--", color=BLACK, linewidth=0.8)
    signal.set_ylabel("Filtered state")
    error.set_ylabel("Mean − ideal")


def _curves(means: dict[str, Mean]) -> pd.DataFrame:
    first = next(iter(means.values()))
    bands = [curve(name, m.time.round(6), m.value, m.low, m.high) for name, m in means.items()]
    return pd.concat([curve("ideal", first.time.round(6), first.ideal), *bands])
