from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_medians


def _at_longest_delay(results: Results, model: str) -> Estimate:
    errors = results["errors"]
    longest = errors[errors.delay_steps == errors.delay_steps.max()]
    return estimate(longest[longest.model == model].nrmse)


@claim(uses=["capacity.fine"])
def capacity_lstm(results: Results) -> Estimate:
    return _at_longest_delay(results, "lstm")


@claim(uses=["capacity.fine"])
def capacity_dn(results: Results) -> Estimate:
    return _at_longest_delay(results, "dn")


@claim(uses=["capacity.fine"])
def capacity_mse_ratio(results: Results) -> Measurement:
    final = results["history"].groupby("model").validation_loss.last()
    note = f"LSTM {final['lstm']:.3g}, DN {final['dn']:.3g}"
    return Measurement(Estimate(final["lstm"] / final["dn"]), note)


@claim(uses=["capacity.coarse"])
def capacity_lstm_2ms(results: Results) -> Measurement:
    errors = results["coarse_errors"].groupby(["model", "sequence"]).nrmse.mean()
    note = (
        f"the mean over delays; the DN has {errors['dn'].mean():.3f}, "
        f"and {errors['dn_rescaled'].mean():.3f} with rescaled delays"
    )
    return Measurement(estimate(errors["lstm"]), note)


@claim(uses=["capacity.fine"], timed=True)
def capacity_epoch_time(results: Results) -> Measurement:
    seconds = results["history"].set_index("model").cpu_seconds
    lstm, dn = seconds.loc[["lstm"]], seconds.loc[["dn"]]
    # Medians, since the first epoch includes compiling.
    ratio = ratio_of_medians(lstm, dn)
    note = (
        f"median CPU seconds per epoch: LSTM {lstm.median():.2f}, DN {dn.median():.2f}; "
        "the published times are of Keras on four GPUs"
    )
    return Measurement(ratio, note)
