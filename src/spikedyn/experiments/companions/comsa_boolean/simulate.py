import numpy as np

from spikedyn.experiments.companions.comsa_boolean.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.temporal import TemporalClassifier

OPERATORS = {"AND": np.logical_and, "OR": np.logical_or, "XOR": np.logical_xor}
PAIRS = np.array([[False, False], [False, True], [True, False], [True, True]])


def examples(
    problem: str, count: int, width: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Input spike times and labels, with half of the examples in each class.

    An input that is True fires in [0, width], and one that is False in [1 - width, 1].
    """
    truth = OPERATORS[problem](*PAIRS.T)
    labels = np.arange(count) % 2
    sizes = np.bincount(truth)
    pairs = PAIRS[np.argsort(truth, kind="stable")[labels * sizes[0] + rng.integers(sizes[labels])]]
    return rng.uniform(0, width, pairs.shape) + (1 - width) * ~pairs, labels


def train(p: Params, trial: Trial) -> Tables:
    """Train on one problem, test on new examples, and classify a grid over the unit square."""
    network, accuracies = _train_and_test(p, trial)
    axis = np.linspace(0, 1, p.points)
    first, second = (plane.ravel() for plane in np.meshgrid(axis, axis))
    return {
        "trials": accuracies,
        "decisions": {
            "first_time": first.astype(np.float32),
            "second_time": second.astype(np.float32),
            "answer": network.predict(np.column_stack([first, second])).astype(np.int8),
        },
    }


def further(p: Params, trial: Trial) -> Tables:
    """Train from more seeds, to measure how often one is perfect. No claim's value uses them."""
    return {"trials": _train_and_test(p, trial)[1]}


def _train_and_test(p: Params, trial: Trial) -> tuple[TemporalClassifier, dict[str, float]]:
    rng = np.random.default_rng(trial.shared_seed("examples", dict(trial.condition), trial.index))
    times, labels = examples(trial.condition["problem"], p.train_examples, p.width, rng)
    test_times, test_labels = examples(trial.condition["problem"], p.test_examples, p.width, rng)
    network = TemporalClassifier(**p.network.arguments(inputs=2, classes=2), seed=trial.seed)
    network.fit(times, labels, p.epochs)
    return network, {
        "train_accuracy": np.mean(network.predict(times) == labels),
        "test_accuracy": np.mean(network.predict(test_times) == test_labels),
    }
