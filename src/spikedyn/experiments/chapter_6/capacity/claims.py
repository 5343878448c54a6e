import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_medians


def _at_longest_delay(results: Results, model: str) -> Measurement:
    def longest(table: str) -> pd.Series:
        errors = results[table]
        return errors.nrmse[
            (errors.delay_steps == errors.delay_steps.max()) & (errors.model == model)
        ]

    evidence = ""
    if "released_errors" in results and len(results["released_errors"]):
        evidence = (
            f"The released network has {longest('released_errors').mean():.3f} on these signals."
        )
    return Measurement(estimate(longest("errors")), evidence=evidence)


@claim(uses=["capacity.fine", "capacity.released"], control="short_delays")
def capacity_lstm(results: Results) -> Measurement:
    return _at_longest_delay(results, "lstm")


@claim(uses=["capacity.fine", "capacity.released"], control="learning_off")
def capacity_dn(results: Results) -> Measurement:
    return _at_longest_delay(results, "dn")


@claim(uses=["capacity.fine"], control="learning_off")
def capacity_mse_ratio(results: Results) -> Measurement:
    final = results["history"].groupby("model").validation_loss.last()
    evidence = f"LSTM {final['lstm']:.3g}, DN {final['dn']:.3g}."
    return Measurement(Estimate(final["lstm"] / final["dn"]), evidence=evidence)


@claim(uses=["capacity.coarse"], control="learning_off")
def capacity_lstm_2ms(results: Results) -> Measurement:
    errors = results["coarse_errors"].groupby(["model", "sequence"]).nrmse.mean()
    evidence = (
        f"The DN has {errors['dn'].mean():.3f}, "
        f"and {errors['dn_rescaled'].mean():.3f} with rescaled delays."
    )
    return Measurement(estimate(errors["lstm"]), evidence=evidence)


@claim(uses=["capacity.fine"], timed=True, control="high_order")
def capacity_epoch_time(results: Results) -> Measurement:
    seconds = results["history"].set_index("model").cpu_seconds
    lstm, dn = seconds.loc[["lstm"]], seconds.loc[["dn"]]
    return Measurement(
        ratio_of_medians(lstm, dn),  # medians, since the first epoch includes compiling
        note="on one CPU core, where the published times are of Keras on four GPUs",
        evidence=f"Median CPU seconds per epoch: LSTM {lstm.median():.2f}, DN {dn.median():.2f}.",
    )
