import time

import numpy as np

from spikedyn.datasets import mnist, released
from spikedyn.experiments.companions.comsa_mnist import checkpoints
from spikedyn.experiments.companions.comsa_mnist.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.temporal import TemporalClassifier, encode_pixels, load_text
from spikedyn.temporal.classifier import first_to_fire

Examples = tuple[np.ndarray, np.ndarray]
"""Input spike times and labels."""


def train(p: Params, trial: Trial) -> Tables:
    """Train epoch by epoch, testing after each. Without the data, say how to get them.

    The network that is kept is the first to validate best; without validation images, the last.
    """
    if missing := mnist.missing(p.mnist_dir):
        return _not_run(missing)
    (times, labels), test = _examples(p)
    count = len(times) - round(p.validation_share * len(times))
    fitted, held = (times[:count], labels[:count]), (times[count:], labels[count:])

    network = TemporalClassifier(**p.network.arguments(times.shape[1], 10), seed=trial.seed)
    network, kept, history = checkpoints.resume(trial.checkpoint, p.epochs) or (
        network,
        network,
        [],
    )
    resumed = len(history)
    for epoch in range(resumed + 1, p.epochs + 1):
        if not p.network.update_all and network.mistakes[-1:] == [0]:
            break  # only mistakes update it, and there are none left
        started = time.process_time()
        network.fit(*fitted)
        row = {
            "epoch": epoch,
            "cpu_seconds": time.process_time() - started,
            "running_accuracy": 1 - network.mistakes[-1] / count,
            **_summary(_answers(network, *test)),
            "validation_accuracy": _accuracy(network, *held),
        }
        # NaN compares false, so without validation images every epoch replaces the one before.
        if not any(
            earlier["validation_accuracy"] >= row["validation_accuracy"] for earlier in history
        ):
            kept = TemporalClassifier.from_arrays(network.to_arrays())
        history.append(row)
        # The checkpoint that this run began from may be the end of a shorter run: keep that one.
        checkpoints.save(
            trial.checkpoint, network, kept, history, drop_previous=epoch - 1 > resumed
        )
        trial.progress(epoch, p.epochs)
    outcome = {
        "train_accuracy": _accuracy(kept, *fitted),
        "test_accuracy": _accuracy(kept, *test),
        "missing": "",
        "kept_epoch": len(kept.mistakes),
    }
    return {"epochs": history, "outcome": outcome}


def train_as_paper(p: Params, trial: Trial) -> Tables:
    """Train from the same initial weights by the paper's recipe, and on all the images."""
    assert p.paper_recipe is not None
    network = p.network.model_copy(update=p.paper_recipe.model_dump(exclude={"run"}))
    return train(p.model_copy(update={"network": network, "validation_share": 0}), trial)


def evaluate_released(p: Params, trial: Trial) -> Tables:
    """One of the authors' two networks in our forward pass, and its spikes for each test image."""
    absent = mnist.missing(p.mnist_dir), released.missing(p.released_dir, released.MNIST.values())
    if any(absent):
        return _not_run(". ".join(filter(None, absent)))
    network = load_text(released.checked(p.released_dir, released.MNIST[trial.condition["regime"]]))
    (times, labels), test = _examples(p)
    answers, right = _answers(network, *test), network.predict(times) == labels
    # The released recipe holds out a tenth. A tenth that was held out has more errors.
    errors = [
        {"tenth": tenth, "images": len(part), "errors": np.sum(~part)}
        for tenth, part in enumerate(np.array_split(right, 10))
    ]
    outcome = {"train_accuracy": right.mean(), **_summary(answers), "missing": ""}
    return {"spikes": answers, "outcome": outcome, "errors": errors}


def _not_run(missing: str) -> Tables:
    return {"outcome": {"train_accuracy": np.nan, "test_accuracy": np.nan, "missing": missing}}


def _examples(p: Params) -> tuple[Examples, Examples]:
    data = mnist.load(p.mnist_dir, p.checksums)
    train, test = slice(p.train_examples), slice(p.test_examples)
    return (
        (encode_pixels(data.train_images[train]), data.train_labels[train]),
        (encode_pixels(data.test_images[test]), data.test_labels[test]),
    )


def _accuracy(network: TemporalClassifier, times: np.ndarray, labels: np.ndarray) -> float:
    return np.mean(network.predict(times) == labels) if len(times) else np.nan


def _answers(network: TemporalClassifier, times: np.ndarray, labels: np.ndarray) -> Tables:
    """For each image: whether the answer is right, its time, and the mean hidden spike's."""
    *layers, outputs = network.spike_times(times)
    hidden = np.ma.masked_invalid(np.hstack([outputs[:, :0], *layers])).mean(axis=1).filled(np.nan)
    right = first_to_fire(outputs) == labels
    return {"correct": right, "hidden_time": hidden, "output_time": outputs.min(axis=1)}


def _summary(answers: Tables) -> dict[str, float]:
    """Accuracy, and when the answer comes. In the fast regime it precedes the mean hidden spike."""
    row = {
        "test_accuracy": np.mean(answers["correct"]),
        "fast_share": np.mean(answers["output_time"] < answers["hidden_time"]),
    }
    for name in ("hidden_time", "output_time"):
        fired = answers[name][np.isfinite(answers[name])]
        quartiles = np.quantile(fired, [0.25, 0.5, 0.75]) if fired.size else [np.nan] * 3
        row |= dict(zip((f"{name}_low", name, f"{name}_high"), quartiles, strict=True))
    return row
