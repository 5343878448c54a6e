from spikedyn.kit import Estimate, Measurement, Results, claim


def _accuracy(results: Results, column: str) -> Measurement:
    outcome = results["outcome"].iloc[0]
    if outcome.missing:
        return Measurement(None, outcome.missing)
    epochs = results["epochs"]
    best = epochs.loc[epochs.test_accuracy.idxmax()]
    return Measurement(
        Estimate(outcome[column]),
        note="one network, where the published figures are of the best of a search",
        evidence=f"Epoch {outcome.get('kept_epoch', len(epochs))} of {len(epochs)} was kept. "
        f"The test accuracy peaked at {best.test_accuracy:.2%} in epoch {best.epoch}.",
    )


@claim(uses=["comsa_mnist.train"], optional=True, control="learning_off")
def comsa_mnist_test(results: Results) -> Measurement:
    return _accuracy(results, "test_accuracy")


@claim(uses=["comsa_mnist.train"], optional=True, control="learning_off")
def comsa_mnist_train(results: Results) -> Measurement:
    return _accuracy(results, "train_accuracy")


@claim(uses=["comsa_mnist.released"], optional=True, control="shuffled_readout")
def comsa_released_test(results: Results) -> Measurement:
    networks = results["released_outcome"].set_index("regime")
    if missing := networks.missing["slow"]:
        return Measurement(None, missing)
    evidence = " ".join(
        f"The {regime} network has {row.test_accuracy:.2%}, and {row.train_accuracy:.2%} on the "
        f"training set; {row.fast_share:.1%} of its answers precede the mean hidden spike."
        for regime, row in networks.iterrows()
    )
    return Measurement(Estimate(networks.test_accuracy["slow"]), evidence=evidence)
