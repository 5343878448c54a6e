import numpy as np
import pandas as pd

from spikedyn.kit import (
    Estimate,
    Measurement,
    Results,
    claim,
    estimate,
    median,
    published_claims,
    published_curves,
)

_TOLERATED = 0.05  # the error at which the thesis compares bandwidths
_NAMES = {
    "lowpass": "lowpass's error",
    "delayed_lowpass": "delayed lowpass's error",
    "double_exp": "double exponential's error",
    "gain": "improvement",
}


def _at_one_millisecond(results: Results, mapping: str) -> Measurement:
    trials = results["time_steps"]
    errors = trials[np.isclose(trials["dt"], 0.001) & (trials.mapping == mapping)].nrmse
    if errors.empty:
        return Measurement(None, "No trial was run with a time step of 1 ms.")
    plotted = published_curves("fig_6_20").query("series == @mapping and x == 1").y.item()
    return Measurement(estimate(errors), evidence=f"The published figure plots {plotted:.3f}.")


@claim(uses=["synapse_mappings.time_steps"], control="exchanged_mappings")
def discrete_extension(results: Results) -> Measurement:
    return _at_one_millisecond(results, "extension")


@claim(uses=["synapse_mappings.time_steps"], control="exchanged_mappings")
def discrete_principle_3(results: Results) -> Measurement:
    return _at_one_millisecond(results, "principle_3")


@claim(uses=["synapse_mappings.responses"], control="no_axonal_delay")
def axonal_worst_error(results: Results) -> Measurement:
    rows = results["order_errors"].query("mapping == 'principle_3'")
    worst = rows.loc[rows.error.idxmax()]
    where = (
        f"The error is largest at order {worst.order}, where frequency times delay is "
        f"{worst.frequency_times_theta:.2f}."
    )
    return Measurement(Estimate(np.log10(worst.error)), evidence=where)


def _bandwidth(rows: pd.DataFrame) -> float:
    """Where the error first reaches `_TOLERATED`, between two samples; NaN if it never does."""
    reached = np.flatnonzero(rows.error >= _TOLERATED)
    if not len(reached):
        return np.nan
    around = rows.iloc[max(reached[0] - 1, 0) : reached[0] + 1]
    return float(np.interp(_TOLERATED, around.error, around.frequency_times_theta))


@claim(uses=["synapse_mappings.responses"], control="no_axonal_delay")
def synapse_delay_bandwidth(results: Results) -> Measurement:
    curves = results["synapse_errors"].groupby("synapse")
    delayed, plain = (_bandwidth(curves.get_group(s)) for s in ("delayed_lowpass", "lowpass"))
    if np.isnan(delayed + plain):
        return Measurement(None, "One error stays below 5% at every frequency that was evaluated.")
    return Measurement(
        Estimate(delayed / plain),
        evidence=f"The error reaches 5% where frequency times delay is {delayed:.2f} on the "
        f"delayed lowpass, and {plain:.2f} on the plain lowpass.",
    )


def _statistics(results: Results, table: str) -> pd.DataFrame:
    errors = results[table].pivot(index="trial", columns="synapse", values="nrmse")
    return errors.assign(gain=1 - errors.delayed_lowpass / errors.lowpass)


def _over_trials(results: Results, statistic: str, claim_id: str) -> Measurement:
    """The median over trials, with a condition if the louder input gives the other verdict."""
    values, p = _statistics(results, "synapses")[statistic], results.params("synapses").synapses
    evidence = f"Single trials range from {values.min():.2f} to {values.max():.2f}."
    if not p.louder_rms:
        return Measurement(median(values), evidence=evidence)
    quiet, loud = values.median(), _statistics(results, "louder")[statistic].median()
    row = published_claims().loc[claim_id]
    agrees = [row.accept_low <= value <= row.accept_high for value in (quiet, loud)]
    cases = [f"{p.rms:g} ({quiet:.2f})", f"{p.louder_rms:g} ({loud:.2f})"]
    matching, other = cases if agrees[0] else cases[::-1]
    condition = (
        f"the {_NAMES[statistic]} matches the published {row.published:.2f} at an input RMS of "
        f"{matching}, but not at {other}"
    )
    return Measurement(
        median(values),
        evidence=f"{evidence} The median is {loud:.2f} if the input's RMS is {p.louder_rms:g} "
        f"instead of {p.rms:g}. The thesis does not state the RMS.",
        condition=condition if agrees[0] != agrees[1] else "",
    )


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_lowpass(results: Results) -> Measurement:
    return _over_trials(results, "lowpass", "synapse_lowpass")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_delayed(results: Results) -> Measurement:
    return _over_trials(results, "delayed_lowpass", "synapse_delayed")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_double_exp(results: Results) -> Measurement:
    return _over_trials(results, "double_exp", "synapse_double_exp")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_delay_helps(results: Results) -> Measurement:
    return _over_trials(results, "gain", "synapse_delay_helps")
