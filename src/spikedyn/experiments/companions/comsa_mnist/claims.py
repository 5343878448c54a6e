from spikedyn.kit import Estimate, Measurement, Results, claim


def _accuracy(results: Results, column: str) -> Measurement:
    outcome = results["outcome"].iloc[0]
    if outcome.missing:
        return Measurement(None, outcome.missing)
    epochs = results["epochs"]
    best = epochs.loc[epochs.test_accuracy.idxmax()]
    note = (
        f"one network after its last epoch, {len(epochs)}; the test accuracy peaked at "
        f"{best.test_accuracy:.2%} in epoch {best.epoch}; the published figures are of the "
        "best networks of a search"
    )
    cause = ""
    if epochs.running_accuracy.iloc[-1] == 1:
        cause = (
            "only mistakes update the network and it ran out of them, so more epochs cannot help; "
            "why it generalises less well than the published ones has not been established"
        )
    return Measurement(Estimate(outcome[column]), note, cause)


@claim(optional=True)
def comsa_mnist_test(results: Results) -> Measurement:
    return _accuracy(results, "test_accuracy")


@claim(optional=True)
def comsa_mnist_train(results: Results) -> Measurement:
    return _accuracy(results, "train_accuracy")
