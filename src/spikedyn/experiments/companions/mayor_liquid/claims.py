"""Each claim is judged at the first drive rate, the paper's 6.3 Hz; its evidence has the others."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from spikedyn.experiments.companions.mayor_liquid import measures
from spikedyn.experiments.companions.mayor_liquid.params import KERNELS
from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median, published_claims

Statistic = Callable[[pd.DataFrame], Estimate]


def _measure(
    name: str,
    readings: Mapping[str, pd.DataFrame],
    rates: list[float],
    statistic: Statistic = lambda rows: estimate(rows.value),
    more: str = "",
) -> Measurement:
    """The statistic of the first of the `readings` at the first drive, and its range over all."""
    if any(rows.empty for rows in readings.values()):
        return Measurement(None, "its delay is not among the configured delays")
    values = {
        f"at a drive of {rate:g} Hz{reading}": statistic(rows[rows.drive_rate == rate])
        for reading, rows in readings.items()
        for rate in rates
    }
    (chosen, value), *others = values.items()
    bounds = published_claims().loc[name]
    low, high = bounds.fillna({"accept_low": -np.inf, "accept_high": np.inf})[
        ["accept_low", "accept_high"]
    ]
    met = [at for at, e in others if low <= e.value <= high and np.isfinite(value.value)]
    cause = f"it depends on what the paper leaves open, and is accepted {met[0]}" if met else ""
    listed = "; ".join(f"{e.value:.3g} {at}" for at, e in values.items())
    return Measurement(value, note=chosen, cause=cause, evidence=f"{listed}. {more}".strip())


def _recall(results: Results, delay: float) -> pd.DataFrame:
    """A row per liquid, with a column of mean correlations for each source."""
    rows = measures.mean_over_signals(results["recall"], "drive_rate")
    rows = rows[rows.delay == delay]
    wide = rows.pivot(index=["drive_rate", "trial"], columns="source", values="correlation")
    return wide.reindex(columns=["potentials", "input"]).reset_index()


def _own_share(
    results: Results, name: str, delays: list[float], value: Callable[..., pd.Series]
) -> Measurement:
    """`value` of the shares at the `delays`, for each way to rank the weights."""
    readings = {}
    for ranking, label in (("by_magnitude", "magnitude"), ("by_value", "signed value")):
        shares = measures.own_share(results["weights"], ranking)
        wide = shares.pivot(index=["drive_rate", "trial"], columns="delay", values="share")
        values = value(*(column for _, column in wide.reindex(columns=delays).items()))
        readings[f", weights ranked by {label}"] = values.dropna().reset_index(name="value")
    return _measure(name, readings, results.params("weights").drive_rates)


@claim(uses=["mayor_liquid.readouts"], control="no_input")
def mayor_short_delay(results: Results) -> Measurement:
    rows, rates = _recall(results, 0.01), results.params("recall").drive_rates
    more = f"The present input alone gives {rows.input.mean():.3g}."
    return _measure("mayor_short_delay", {"": rows.assign(value=rows.potentials)}, rates, more=more)


@claim(uses=["mayor_liquid.readouts"], control="no_input")
def mayor_memory(results: Results) -> Measurement:
    def lower_bound(rows: pd.DataFrame) -> Estimate:
        return Estimate(estimate(rows.potentials - rows.input).low, n=len(rows))

    rows, rates = _recall(results, 0.15), results.params("recall").drive_rates
    first = rows[rows.drive_rate == rates[0]]
    if len(first) == 1:
        return Measurement(None, "a lower bound needs at least two trials")
    more = (
        f"At {rates[0]:g} Hz the readouts' mean correlation is {first.potentials.mean():.3g}, and "
        f"the present input's {first.input.mean():.3g}."
    )
    return _measure("mayor_memory", {"": rows}, rates, lower_bound, more)


@claim(uses=["mayor_liquid.readouts"], control="no_input")
def mayor_local_early(results: Results) -> Measurement:
    return _own_share(results, "mayor_local_early", [0.002], lambda share: share)


@claim(uses=["mayor_liquid.readouts"], control="no_input")
def mayor_diffused_late(results: Results) -> Measurement:
    return _own_share(results, "mayor_diffused_late", [0.002, 0.05], pd.Series.sub)


@claim(uses=["mayor_liquid.readouts"], control="no_recurrence")
def mayor_peak_shift(results: Results) -> Measurement:
    peaks, rates = measures.peaks(results["shifts"]), results.params("shifts").drive_rates
    rows = {"": peaks[peaks.delay == 0.05]}
    return _measure("mayor_peak_shift", rows, rates, lambda rows: median(1e3 * rows["shift"]))


@claim(uses=["mayor_liquid.kernels"], control="random_signs")
def mayor_linear_suffices(results: Results) -> Measurement:
    def largest(rows: pd.DataFrame) -> Estimate:
        cells = [cell.gain for _, cell in rows.groupby(["readout", "delay"])]
        return estimate(max(cells, key=pd.Series.mean))

    gains, p = measures.gains(results["kernels"]), results.params("kernels")
    means = gains[gains.drive_rate == p.drive_rates[0]].groupby(["readout", "delay"]).gain.mean()
    kernel, delay = means[list(KERNELS)].idxmax()
    more = (
        f"All are trained on {p.kernels.samples:,} of {p.train_steps:,} steps. The {kernel} "
        f"kernel gains most, at {1e3 * delay:g} ms, where least squares on every step gains "
        f"{means['least squares, all steps', delay]:.3f}."
    )
    rows = {"": gains[gains.readout.isin(KERNELS)]}
    return _measure("mayor_linear_suffices", rows, p.drive_rates, largest, more)
