"""The comparison of training times that the capacity and Mackey-Glass experiments share."""

from spikedyn.kit import Measurement, Results, published_claims, ratio_of_medians


def lstm_over_dn(results: Results, claim: str, table: str, task: str) -> Measurement:
    """The LSTM's time per epoch over the Delay Network's, from the `table` of timed epochs.

    Both times are of our own kernels, so the ratio of multiply-adds is reported beside them.
    `task` names what the stacks learn, as in "the memory task".
    """
    seconds = results[table].set_index("model").cpu_seconds
    lstm, dn = seconds.loc[["lstm"]], seconds.loc[["dn"]]
    evidence = (
        f"The median epoch takes {lstm.median():.2f} CPU seconds for the LSTM and "
        f"{dn.median():.2f} for the DN."
    )
    condition = context = ""
    if "operations" in results:
        counts = results["operations"].set_index("model").multiply_adds
        ratio = counts["lstm"] / counts["dn"]
        evidence += (
            f" As the thesis defines the cells, one step takes {counts['lstm']:,} multiply-adds "
            f"in the LSTM and {counts['dn']:,} in the DN."
        )
        clause = f"on {task} the LSTM's equations need {ratio:.2f} times the DN's multiply-adds"
        if ratio < published_claims().accept_low[claim]:
            condition = f"{clause}, so any lead of the DN's comes from the implementation"
        else:
            context = clause
    return Measurement(
        ratio_of_medians(lstm, dn),  # the first epoch may include compiling, which a median ignores
        note="We time our own kernels on one CPU core, whereas the thesis timed Keras.",
        evidence=evidence,
        condition=condition,
        context=context,
    )
