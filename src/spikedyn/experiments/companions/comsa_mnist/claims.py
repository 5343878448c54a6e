from dataclasses import replace

from spikedyn.kit import Estimate, Measurement, Results, claim, published_claims

WORDS = {"test": "test accuracy", "train": "training accuracy"}


def _accuracy(results: Results, part: str) -> Measurement:
    """Our accuracy on the ``train`` or ``test`` images, and what the other networks say of it."""
    outcome = results["outcome"].iloc[0]
    if outcome.missing:
        return _not_run(outcome.missing)
    epochs = results["epochs"]
    best = epochs.loc[epochs.test_accuracy.idxmax()]
    found = Measurement(
        Estimate(outcome[f"{part}_accuracy"]),
        note="We train one network, and the published figures are those of the best in a search.",
        evidence=f"Epoch {outcome.get('kept_epoch', len(epochs))} of {len(epochs)} was kept. "
        f"The test accuracy peaked at {best.test_accuracy:.2%} in epoch {best.epoch}.",
    )
    least = published_claims().accept_low[f"comsa_mnist_{part}"]
    if "released_errors" in results and not results["released_outcome"].missing.iloc[0]:
        found = _with_released(found, results, part, least)
    if part == "test" and best.test_accuracy < least:
        peak = f"Keeping another epoch would not help: the best has {best.test_accuracy:.2%}."
        found = replace(found, ruled_out=f"{found.ruled_out} {peak}".strip())
    if "paper_outcome" in results:
        found = _with_paper_recipe(found, results, part, least)
    return found


def _with_released(found: Measurement, results: Results, part: str, least: float) -> Measurement:
    """Add what the authors' own networks show. The published figures are their slow network's."""
    networks = results["released_outcome"].set_index("regime")
    slow, fast = networks[f"{part}_accuracy"][["slow", "fast"]]
    if slow < least:  # our forward pass could then be at fault
        return found
    found = replace(
        found,
        ruled_out="Our forward pass and our coding of the images are not the cause. With them, the "
        f"authors' slow network has a {WORDS[part]} of {slow:.2%}.",
        context=f"the authors' own slow network reaches {slow:.2%}, and their fast one {fast:.2%}",
    )
    tenths = results["released_errors"].query("regime == 'slow'")
    held, errors = tenths.iloc[-1], tenths.errors.sum()
    if_unseen = (1 - networks.test_accuracy["slow"]) * held.images
    if errors > if_unseen / 2 or not results.params("outcome").validation_share:
        return found
    recipe = (
        "The published network was not trained by the authors' released recipe, which we follow "
        f"and which holds out {held.images:,} images. It makes {held.errors} errors on the last "
        f"{held.images:,} training images and {errors - held.errors} on all the others, against "
        f"{if_unseen:.0f} on as many test images."
    )
    # This shows how the network came to fit its training set, but not why it generalises better.
    cause = recipe if part == "train" else ""
    return replace(found, cause=cause, evidence=f"{found.evidence} {recipe}")


def _with_paper_recipe(
    found: Measurement, results: Results, part: str, least: float
) -> Measurement:
    """Add the paired run, which starts from the same weights and follows the paper's recipe."""
    ours, paper = (
        results[name][f"{part}_accuracy"].item() for name in ("outcome", "paper_outcome")
    )
    last = results["paper_epochs"].iloc[-1]
    clause = f"the paper's own recipe gives a {WORDS[part]} of {paper:.2%}"
    paired = (
        f"From the same initial weights and with all the images, {clause} after {last.epoch:.0f} "
        f"epochs, and {1 - last.fast_share:.0%} of its answers are in the slow regime."
    )
    found = replace(found, evidence=f"{found.evidence} {paired}")
    if paper < least:
        ruled_out = f"{found.ruled_out} The paper's recipe misses the claim too. {paired}"
        return replace(found, cause="", ruled_out=ruled_out.strip())
    if ours >= least:
        return found
    cause = f"We follow the recipe of the authors' released program, and not the paper's. {paired}"
    return replace(found, cause=cause, condition=f"{clause}, which meets the claim")


def _not_run(missing: str) -> Measurement:
    return Measurement(None, f"The data are missing: {missing}.")


@claim(optional=True, control="learning_off", weak="a twin would need the 100 epochs of a full run")
def comsa_mnist_test(results: Results) -> Measurement:
    return _accuracy(results, "test")


@claim(optional=True, control="learning_off", weak="a twin would need the 100 epochs of a full run")
def comsa_mnist_train(results: Results) -> Measurement:
    return _accuracy(results, "train")


@claim(uses=["comsa_mnist.released"], optional=True, control="shuffled_readout")
def comsa_released_test(results: Results) -> Measurement:
    networks = results["released_outcome"].set_index("regime")
    if missing := networks.missing["slow"]:
        return _not_run(missing)
    evidence = " ".join(
        f"The {regime} network has a test accuracy of {row.test_accuracy:.2%} and a training "
        f"accuracy of {row.train_accuracy:.2%}, and {row.fast_share:.1%} of its answers come "
        "before the mean hidden spike."
        for regime, row in networks.iterrows()
    )
    return Measurement(Estimate(networks.test_accuracy["slow"]), evidence=evidence)
