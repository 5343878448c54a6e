"""Training that survives an interruption, and that keeps the epoch which validates best."""

import json
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from spikedyn.temporal.classifier import TemporalClassifier
from spikedyn.utils.files import arrays, recall, sealed

History = list[dict[str, float]]


def fit_with_checkpoints(
    network: TemporalClassifier,
    training: tuple[np.ndarray, np.ndarray],
    epochs: int,
    folder: Path,
    evaluate: Callable[[TemporalClassifier], dict[str, float]],
    progress: Callable[[int, int], None],
) -> tuple[TemporalClassifier, History]:
    """Train, or continue from the folder's checkpoint. Return the best network and a row per epoch.

    The folder must belong to this network and these examples alone. `evaluate` gives an epoch's
    measurements. The first epoch with the highest ``validation_accuracy`` among them is the best,
    or the last epoch if that accuracy is NaN.
    """
    network, kept, history = resume(folder, epochs) or (network, network, [])
    resumed = len(history)
    for epoch in range(resumed + 1, epochs + 1):
        if network.converged:
            break
        started = time.process_time()
        network.fit(*training)
        row = {
            "epoch": epoch,
            "cpu_seconds": time.process_time() - started,
            "running_accuracy": 1 - network.mistakes[-1] / len(training[0]),
            **evaluate(network),
        }
        if not any(old["validation_accuracy"] >= row["validation_accuracy"] for old in history):
            kept = TemporalClassifier.from_arrays(network.to_arrays())
        history.append(row)
        # The checkpoint that this run began from may be the end of a shorter run, so it stays.
        save(folder, network, kept, history, drop_previous=epoch - 1 > resumed)
        progress(epoch, epochs)
    return kept, history


def resume(
    folder: Path, epochs: int
) -> tuple[TemporalClassifier, TemporalClassifier, History] | None:
    """The latest network, the best one and the history, from the last checkpoint up to `epochs`.

    A damaged checkpoint is skipped, with a warning that names it.
    """
    stored = (int(path.stem) for path in folder.glob("*.npz") if path.stem.isdigit())
    for epoch in sorted((epoch for epoch in stored if epoch <= epochs), reverse=True):
        if saved := recall(folder / f"{epoch}.npz", arrays):
            kept = {name.removeprefix("kept/"): saved[name] for name in saved if "/" in name}
            latest, best = map(TemporalClassifier.from_arrays, (saved, kept))
            return latest, best, json.loads(str(saved["history"]))
    return None


def save(
    folder: Path,
    network: TemporalClassifier,
    kept: TemporalClassifier,
    history: History,
    drop_previous: bool,
) -> None:
    """Write the checkpoint of the last epoch in `history`, as ``EPOCH.npz``."""
    others = {f"kept/{name}": value for name, value in kept.to_arrays().items()}
    with sealed(folder / f"{len(history)}.npz") as file:
        np.savez(file, history=json.dumps(history), **network.to_arrays(), **others)
    if drop_previous:
        (folder / f"{len(history) - 1}.npz").unlink(missing_ok=True)
