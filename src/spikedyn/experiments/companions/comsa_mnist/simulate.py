import json
import time
from pathlib import Path

import numpy as np

from spikedyn.datasets import mnist
from spikedyn.experiments.companions.comsa_mnist.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.temporal import TemporalClassifier, encode_pixels
from spikedyn.temporal.classifier import first_to_fire
from spikedyn.utils.files import atomic

History = list[dict[str, float]]


def train(p: Params, trial: Trial) -> Tables:
    """Train epoch by epoch, testing after each. Without the data, say how to get them.

    Only mistakes update the network, so an epoch that makes none is the last.
    """
    if missing := mnist.missing(p.mnist_dir):
        return {"outcome": {"train_accuracy": np.nan, "test_accuracy": np.nan, "missing": missing}}
    data = mnist.load(p.mnist_dir, p.checksums)
    times = encode_pixels(data.train_images[: p.train_examples])
    labels = data.train_labels[: p.train_examples]
    test = encode_pixels(data.test_images[: p.test_examples]), data.test_labels[: p.test_examples]

    network = TemporalClassifier(**p.network.arguments(times.shape[1], 10), seed=trial.seed)
    network, history = _resume(trial.checkpoint, p.epochs) or (network, [])
    resumed = len(history)
    for epoch in range(resumed + 1, p.epochs + 1):
        if network.mistakes and not network.mistakes[-1]:
            break
        started = time.process_time()
        network.fit(times, labels)
        history.append(
            {
                "epoch": epoch,
                "cpu_seconds": time.process_time() - started,
                "running_accuracy": 1 - network.mistakes[-1] / len(times),
                **_evaluate(network, *test),
            }
        )
        # The checkpoint that this run began from may be the end of a shorter run: keep that one.
        _save(trial.checkpoint, network, history, drop_previous=epoch - 1 > resumed)
        trial.progress(epoch, p.epochs)
    outcome = {
        "train_accuracy": np.mean(network.predict(times) == labels),
        "test_accuracy": history[-1]["test_accuracy"],
        "missing": "",
    }
    return {"epochs": history, "outcome": outcome}


def _evaluate(
    network: TemporalClassifier, times: np.ndarray, labels: np.ndarray
) -> dict[str, float]:
    """Accuracy, and when the answer comes. In the fast regime it precedes the mean hidden spike."""
    *layers, outputs = network.spike_times(times)
    hidden = np.ma.masked_invalid(np.hstack([outputs[:, :0], *layers])).mean(axis=1).filled(np.nan)
    answer = outputs.min(axis=1)
    row = {
        "test_accuracy": np.mean(first_to_fire(outputs) == labels),
        "fast_share": np.mean(answer < hidden),
    }
    for name, spikes in (("hidden_time", hidden), ("output_time", answer)):
        fired = spikes[np.isfinite(spikes)]
        quartiles = np.quantile(fired, [0.25, 0.5, 0.75]) if fired.size else [np.nan] * 3
        row |= dict(zip((f"{name}_low", name, f"{name}_high"), quartiles, strict=True))
    return row


def _resume(folder: Path, epochs: int) -> tuple[TemporalClassifier, History] | None:
    """The latest checkpoint that does not lie beyond `epochs`."""
    saved = [int(path.stem) for path in folder.glob("[0-9]*.json") if int(path.stem) <= epochs]
    if not saved:
        return None
    path = folder / f"{max(saved)}.json"
    return TemporalClassifier.load(path.with_suffix(".npz")), json.loads(path.read_text())


def _save(folder: Path, network: TemporalClassifier, history: History, drop_previous: bool) -> None:
    """The JSON file marks a whole checkpoint, so it is written last and removed first."""
    network.save(folder / f"{len(history)}.npz")
    with atomic(folder / f"{len(history)}.json") as path:
        path.write_text(json.dumps(history))
    for suffix in (".json", ".npz") if drop_previous else ():
        (folder / f"{len(history) - 1}{suffix}").unlink(missing_ok=True)
