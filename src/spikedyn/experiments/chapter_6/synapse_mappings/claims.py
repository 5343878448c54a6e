import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median, published_curves

_TOLERATED = 0.05  # the error at which the thesis compares bandwidths


def _at_one_millisecond(results: Results, mapping: str) -> Measurement:
    trials = results["time_steps"]
    errors = trials[np.isclose(trials["dt"], 0.001) & (trials.mapping == mapping)].nrmse
    if errors.empty:
        return Measurement(None, "synapse_mappings.time_steps.dts does not include 0.001")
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
    where = f"At q = {worst.order} and fθ = {worst.frequency_times_theta:.2f}."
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
        return Measurement(None, "an error stays below 5% up to synapse_mappings.responses.highest")
    return Measurement(
        Estimate(delayed / plain),
        evidence=f"The error reaches 5% at fθ = {delayed:.2f} and {plain:.2f}.",
    )


def _statistics(results: Results, table: str) -> pd.DataFrame:
    errors = results[table].pivot(index="trial", columns="synapse", values="nrmse")
    return errors.assign(gain=1 - errors.delayed_lowpass / errors.lowpass)


def _over_seeds(results: Results, name: str) -> Measurement:
    values, p = _statistics(results, "synapses")[name], results.params("synapses").synapses
    evidence = f"Single trials: {values.min():.2f} to {values.max():.2f}."
    if p.louder_rms:
        louder = _statistics(results, "louder")[name].median()
        evidence += f" At an input RMS of {p.louder_rms:g}, not {p.rms:g}: {louder:.2f}."
    return Measurement(median(values), evidence=evidence)


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_lowpass(results: Results) -> Measurement:
    return _over_seeds(results, "lowpass")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_delayed(results: Results) -> Measurement:
    return _over_seeds(results, "delayed_lowpass")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_double_exp(results: Results) -> Measurement:
    return _over_seeds(results, "double_exp")


@claim(uses=["synapse_mappings.synapses"], control="no_recurrence")
def synapse_delay_helps(results: Results) -> Measurement:
    return _over_seeds(results, "gain")
