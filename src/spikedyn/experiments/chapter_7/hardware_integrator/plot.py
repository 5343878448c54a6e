from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Band, Mean, Published
from spikedyn.experiments.chapter_7.stand_ins import STAND_INS, heading, source
from spikedyn.kit import Drawing, Results, curve, estimate, figure, letter, panels
from spikedyn.kit.style import BACKENDS, GREEN, GREY, ORANGE, PUBLISHED

_IDEAL = GREY  # black is Braindrop's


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

    (a, b) The mean over trials and its bootstrapped 95% interval, with the ideal and the chip's
    published mean and interval. (c, d) The same curves minus the ideal. An interval holds the ideal
    wherever it contains zero, and the legend says for how much of the time it does.

    The model of Braindrop has far less error than the chip. Its only fault is that its synapses
    are unequal, and it compensates for them with their exact time constants. Even without that
    compensation, its mean does not drift as the chip's does. The model lacks the chip's analog
    neurons, their drift with temperature, and its quantised weights. The thesis gives no numbers
    for those, and the model is not fitted to the published curve.
    """
    fig, axes = panels(2, 2, height=5.6, sharex=True, width_ratios=[3, 2])
    curves = []
    for (signal, error), (chip, stand_in) in zip(axes, STAND_INS.items(), strict=True):
        name = source(results, chip, stand_in)
        ours, theirs = Mean(results[f"{name}_traces"]), Published(chip)
        _ideal(signal, error, ours)
        for band, backend, label, line in (
            (ours, name, "Output", {}),
            (theirs, chip, "Chip, published", {**PUBLISHED, "markevery": 10}),
        ):
            colour = BACKENDS[backend][1]
            _band(signal, band, 0, label, colour, **line)
            _band(error, band, band.ideal, f"{label}: {band.coverage().value:.0%}", colour, **line)
        signal.set(title=heading(chip, name), xlim=(0, ours.time[-1]))
        error.set(title="Bias and coverage")
        if name == "braindrop_model":
            omitted = "The model omits analog neurons,\ntemperature and quantisation."
            signal.text(
                0.02, 0.02, omitted, transform=signal.transAxes, size="small", style="italic"
            )
        error.set_ylim(top=error.get_ylim()[1] + 0.3 * np.ptp(error.get_ylim()))
        for panel in (signal, error):
            panel.legend(loc="upper right")
        curves += [
            _curve(name, ours),
            curve("ideal" if chip == "loihi" else f"{chip}_ideal", ours.time.round(6), ours.ideal),
            _curve(f"published_{chip}", theirs),
        ]
    for panel in axes[-1]:
        panel.set_xlabel("Time (s)")
    letter(*axes.T.flat)
    return Drawing(fig, pd.concat(curves))


@figure(uses=["hardware_integrator.braindrop_model", "hardware_integrator.uncompensated"])
def braindrop_mismatch(results: Results) -> Drawing:
    """The integrator on a model of Braindrop, with and without compensation for its synapses.

    With compensation, each synapse's input is computed from its own time constants (Eq. 5.38 and
    5.40). Without it, every synapse is driven as if it were the mean lowpass. Both runs use the
    same synapses and the same networks.
    """
    p = results.params("braindrop_model_errors")
    first = "compensated" if p.mismatch.compensate else "compensation turned off"
    runs = {first: ("braindrop_model", GREEN), "uncompensated": ("uncompensated", ORANGE)}
    fig, (signal, error, spread) = panels(1, 3, height=3.0, width_ratios=[3, 3, 2])
    curves, errors = [], {}
    paired = f"trial <= {results['uncompensated_errors'].trial.max()}"
    for name, (step, colour) in runs.items():
        mean = Mean(results[f"{step}_traces"].query(paired))
        _band(signal, mean, 0, name.capitalize(), colour)
        _band(error, mean, mean.ideal, "", colour)
        summary = estimate(trials := results[f"{step}_errors"].query(paired).nrmse)
        errors[name] = trials
        curves += [_curve(name, mean), curve(f"{name}_nrmse", np.nan, *summary[:3])]
    sns.violinplot(errors, ax=spread, palette=[GREEN, ORANGE], log_scale=True, cut=0, inner=None)
    _ideal(signal, error, mean)
    signal.set(xlabel="Time (s)", title=f"Mean of {mean.n} trials")
    error.set(xlabel="Time (s)", title="Bias")
    spread.set(ylabel="NRMSE", title="Each trial", xticks=[])
    fig.legend(loc="outside lower center", ncols=3)
    letter(signal, error, spread)
    tau = 1000 * p.braindrop.tau
    fig.suptitle(
        f"Model of Braindrop: time constants of {tau:.1f} ± {tau * p.mismatch.spread:.1f} ms"
    )
    return Drawing(fig, pd.concat([curve("ideal", mean.time.round(6), mean.ideal), *curves]))


def _band(
    axes: Axes, band: Band, less: np.ndarray | float, label: str, colour: str, **line: Any
) -> None:
    axes.plot(band.time, band.value - less, color=colour, label=label, **{"linewidth": 1, **line})
    axes.fill_between(band.time, band.low - less, band.high - less, color=colour, alpha=0.2, lw=0)


def _ideal(signal: Axes, error: Axes, mean: Mean) -> None:
    signal.plot(mean.time, mean.ideal, "--", color=_IDEAL, linewidth=2.6, zorder=1, label="Ideal")
    error.axhline(0, linestyle="--", color=_IDEAL, linewidth=1)
    signal.set_ylabel("Filtered state")
    error.set_ylabel("Mean − ideal")


def _curve(name: str, band: Band) -> pd.DataFrame:
    return curve(name, band.time.round(6), band.value, band.low, band.high)
