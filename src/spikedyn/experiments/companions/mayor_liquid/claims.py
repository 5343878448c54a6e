"""Each claim is judged at the first drive rate, the paper's 6.3 Hz; its note gives the others."""

from collections.abc import Callable

import pandas as pd

from spikedyn.experiments.companions.mayor_liquid import measures
from spikedyn.experiments.companions.mayor_liquid.params import KERNELS
from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median

Statistic = Callable[[pd.DataFrame], Estimate]


def _measure(
    rows: pd.DataFrame, rates: list[float], statistic: Statistic, note: str = "", cause: str = ""
) -> Measurement:
    if rows.empty:
        return Measurement(None, "its delay is not among the configured delays")
    first, *others = (statistic(rows[rows.drive_rate == rate]) for rate in rates)
    notes = [f"at a drive of {rates[0]:g} Hz"]
    notes += [f"{e.value:.3g} at {rate:g} Hz" for rate, e in zip(rates[1:], others, strict=True)]
    return Measurement(first, "; ".join(filter(None, [*notes, note])), cause)


def _recall(results: Results, delay: float, statistic: Statistic) -> Measurement:
    rows = measures.mean_over_signals(results["recall"], "drive_rate")
    rows = rows[rows.delay == delay]
    note = f"the present input alone gives {rows[rows.source == 'input'].correlation.mean():.2f}"
    rates = results.params("recall").drive_rates
    return _measure(rows[rows.source == "potentials"], rates, statistic, note)


def _own_share(results: Results, delay: float, cause: str = "") -> Measurement:
    weights, rates = results["weights"], results.params("weights").drive_rates
    weights = weights[weights.delay == delay]
    signed = measures.own_share(weights[weights.drive_rate == rates[0]], "by_value").share.mean()
    note = f"weights ranked by magnitude; by signed value, {signed:.2f}"
    return _measure(
        measures.own_share(weights), rates, lambda rows: estimate(rows.share), note, cause
    )


@claim(uses=["mayor_liquid.readouts"])
def mayor_short_delay(results: Results) -> Measurement:
    return _recall(results, 0.01, lambda rows: estimate(rows.correlation))


@claim(uses=["mayor_liquid.readouts"])
def mayor_memory(results: Results) -> Measurement:
    return _recall(
        results, 0.15, lambda rows: Estimate(estimate(rows.correlation).low, n=len(rows))
    )


@claim(uses=["mayor_liquid.readouts"])
def mayor_local_early(results: Results) -> Measurement:
    cause = (
        "the share depends on two things that the paper leaves ambiguous: the drive, and whether "
        "negative weights count as large, since those lie mostly in the other groups"
    )
    return _own_share(results, 0.002, cause)


@claim(uses=["mayor_liquid.readouts"])
def mayor_diffused_late(results: Results) -> Measurement:
    return _own_share(results, 0.05)


@claim(uses=["mayor_liquid.readouts"])
def mayor_peak_shift(results: Results) -> Measurement:
    peaks, p = measures.peaks(results["shifts"]), results.params("shifts")
    note = f"the input's correlation time, {1e3 * p.shifts.correlation_time:g} ms, is our choice"
    typical = 1e3 * peaks[peaks.drive_rate == p.drive_rates[0]].groupby("delay")["shift"].median()
    cause = (
        f"readouts trained for {1e3 * typical.index.min():g} to {1e3 * typical.index.max():g} ms "
        f"all peak between {typical.min():g} and {typical.max():g} ms, with a membrane time "
        f"constant of {1e3 * p.liquid.tau_rc:g} ms; which unstated detail gave the paper's liquid "
        "a longer memory is not known"
    )
    rows = peaks[peaks.delay == 0.05]
    return _measure(rows, p.drive_rates, lambda rows: median(1e3 * rows["shift"]), note, cause)


@claim(uses=["mayor_liquid.kernels"])
def mayor_linear_suffices(results: Results) -> Measurement:
    def largest(rows: pd.DataFrame) -> Estimate:
        cells = [cell.gain for _, cell in rows.groupby(["readout", "delay"])]
        return estimate(max(cells, key=pd.Series.mean))

    gains, p = measures.gains(results["kernels"]), results.params("kernels")
    note = f"both trained on {p.kernels.samples} of {p.train_steps} steps"
    means = gains[gains.drive_rate == p.drive_rates[0]].groupby(["readout", "delay"]).gain.mean()
    kernel, delay = means[list(KERNELS)].idxmax()
    cause = (
        f"the {kernel} kernel gains most, at {1e3 * delay:g} ms; there the linear kernel gains "
        f"{means['linear', delay]:.3f} and least squares on every step "
        f"{means['least squares, all steps', delay]:.3f}, so the gain is from nonlinearity; "
        "the paper's kernels overfitted, with settings that it does not give"
    )
    return _measure(gains[gains.readout.isin(KERNELS)], p.drive_rates, largest, note, cause)
