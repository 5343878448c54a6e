import numpy as np
import pandas as pd

from spikedyn.kit import (
    Measurement,
    Results,
    claim,
    estimate,
    median,
    published_claims,
    published_curves,
)


def _at_one_millisecond(results: Results, mapping: str) -> Measurement:
    trials = results["time_steps"]
    errors = trials[np.isclose(trials.dt, 0.001) & (trials.mapping == mapping)].nrmse
    if errors.empty:
        return Measurement(None, "synapse_mappings.time_steps.dts does not include 0.001")
    plotted = published_curves("fig_6_20").query("series == @mapping and x == 1").y.item()
    return Measurement(estimate(errors), f"the published figure plots {plotted:.3f}")


@claim(uses=["synapse_mappings.time_steps"])
def discrete_extension(results: Results) -> Measurement:
    return _at_one_millisecond(results, "extension")


@claim(uses=["synapse_mappings.time_steps"])
def discrete_principle_3(results: Results) -> Measurement:
    return _at_one_millisecond(results, "principle_3")


def _errors(results: Results) -> pd.DataFrame:
    return results["synapses"].pivot(index="trial", columns="synapse", values="nrmse")


def _over_seeds(values: pd.Series, claim_id: str) -> Measurement:
    published = published_claims().published[claim_id]
    return Measurement(
        median(values),
        note=f"seeds range from {values.min():.2f} to {values.max():.2f}",
        cause=f"the published value is that of one seed, and exceeds {(values < published).sum()} "
        f"of our {len(values)}; the author's program, rerun with other seeds, overlaps our range",
    )


@claim(uses=["synapse_mappings.synapses"])
def synapse_lowpass(results: Results) -> Measurement:
    return _over_seeds(_errors(results).lowpass, "synapse_lowpass")


@claim(uses=["synapse_mappings.synapses"])
def synapse_delayed(results: Results) -> Measurement:
    return _over_seeds(_errors(results).delayed_lowpass, "synapse_delayed")


@claim(uses=["synapse_mappings.synapses"])
def synapse_double_exp(results: Results) -> Measurement:
    return _over_seeds(_errors(results).double_exp, "synapse_double_exp")


@claim(uses=["synapse_mappings.synapses"])
def synapse_delay_helps(results: Results) -> Measurement:
    errors = _errors(results)
    return _over_seeds(1 - errors.delayed_lowpass / errors.lowpass, "synapse_delay_helps")
