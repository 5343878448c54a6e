"""The claims of Figure 6.14: the DN stack learns long delays, and the LSTM stack does not."""

from dataclasses import replace

import pandas as pd

from spikedyn.experiments.chapter_6.epoch_time import lstm_over_dn
from spikedyn.kit import Estimate, Measurement, Results, claim, estimate


def _at_longest_delay(results: Results, model: str) -> Measurement:
    def longest(table: str) -> pd.Series:
        errors = results[table]
        return errors.nrmse[
            (errors.delay_steps == errors.delay_steps.max()) & (errors.model == model)
        ]

    evidence = ""
    if "released_errors" in results and len(results["released_errors"]):
        error = longest("released_errors").mean()
        evidence = f"The author's released network has an NRMSE of {error:.3f} on these signals."
    return Measurement(estimate(longest("errors")), evidence=evidence)


@claim(
    uses=["capacity.fine", "capacity.released"],
    weak="it says that the LSTM fails, and a broken LSTM fails too",
)
def capacity_lstm(results: Results) -> Measurement:
    return _at_longest_delay(results, "lstm")


@claim(uses=["capacity.fine", "capacity.released"], weak="only the run at full decides it")
def capacity_dn(results: Results) -> Measurement:
    # A shift register defines this task's targets, so it is exact. The claim is about which stack
    # learns the task, so the register is context for the result and not a rival method.
    p, longest = results.params("errors"), results["errors"].delay_steps.max()
    cells = p.layers * p.units
    return replace(
        _at_longest_delay(results, "dn"),
        context=f"a shift register of {longest:,} values solves this task exactly; the DN stack "
        f"stores {cells * p.order:,} values and the LSTM stack {2 * cells:,}",
    )


@claim(uses=["capacity.fine"], weak="only the run at full decides it")
def capacity_mse_ratio(results: Results) -> Measurement:
    final = results["history"].groupby("model").validation_loss.last()
    return Measurement(
        Estimate(final["lstm"] / final["dn"]),
        evidence=f"The final validation MSE is {final['lstm']:.3g} for the LSTM and "
        f"{final['dn']:.3g} for the DN.",
    )


@claim(uses=["capacity.coarse"], weak="only the run at full decides it")
def capacity_lstm_2ms(results: Results) -> Measurement:
    errors = results["coarse_errors"].groupby(["model", "sequence"]).nrmse.mean()
    return Measurement(
        estimate(errors["lstm"]),
        evidence=f"The DN has an NRMSE of {errors['dn'].mean():.3f}, or "
        f"{errors['dn_rescaled'].mean():.3f} if its initial delays are rescaled to the time step.",
    )


@claim(uses=["capacity.fine"], timed=True, control="high_order")
def capacity_epoch_time(results: Results) -> Measurement:
    return lstm_over_dn(results, "capacity_epoch_time", "history", "the memory task")
