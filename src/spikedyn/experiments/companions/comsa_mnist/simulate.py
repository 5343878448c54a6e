import numpy as np

from spikedyn.datasets import mnist, released
from spikedyn.experiments.companions.comsa_mnist.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.temporal import TemporalClassifier, encode_pixels, load_text
from spikedyn.temporal.checkpoints import fit_with_checkpoints
from spikedyn.temporal.classifier import first_to_fire

Examples = tuple[np.ndarray, np.ndarray]
"""Input spike times and labels."""


def train(p: Params, trial: Trial) -> Tables:
    """Train epoch by epoch, testing after each. Without the data, say how to get them.

    The epoch that validates best is kept. Without validation images, the last one is.
    """
    if missing := mnist.missing(p.mnist_dir):
        return _not_run(missing)
    (times, labels), test = _examples(p)
    count = len(times) - round(p.validation_share * len(times))
    fitted, held = (times[:count], labels[:count]), (times[count:], labels[count:])

    def evaluate(network: TemporalClassifier) -> dict[str, float]:
        validation = _accuracy(network, *held)
        return {**_summary(_answers(network, *test)), "validation_accuracy": validation}

    network = TemporalClassifier(**p.network.arguments(times.shape[1], 10), seed=trial.seed)
    kept, history = fit_with_checkpoints(
        network, fitted, p.epochs, trial.checkpoint, evaluate, trial.progress
    )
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
    """Run one of the authors' two networks in our forward pass, on all the images."""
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
    """Whether each answer is right, when it comes, and when the hidden layer fires on average."""
    *layers, outputs = network.spike_times(times)
    hidden = np.ma.masked_invalid(np.hstack([outputs[:, :0], *layers])).mean(axis=1).filled(np.nan)
    right = first_to_fire(outputs) == labels
    return {"correct": right, "hidden_time": hidden, "output_time": outputs.min(axis=1)}


def _summary(answers: Tables) -> dict[str, float]:
    """The accuracy and the times' quartiles. A fast answer precedes the mean hidden spike."""
    row = {
        "test_accuracy": np.mean(answers["correct"]),
        "fast_share": np.mean(answers["output_time"] < answers["hidden_time"]),
    }
    for name in ("hidden_time", "output_time"):
        fired = answers[name][np.isfinite(answers[name])]
        quartiles = np.quantile(fired, [0.25, 0.5, 0.75]) if fired.size else [np.nan] * 3
        row |= dict(zip((f"{name}_low", name, f"{name}_high"), quartiles, strict=True))
    return row
