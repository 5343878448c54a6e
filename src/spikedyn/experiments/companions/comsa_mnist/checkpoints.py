"""Training's state after an epoch, as ``EPOCH.npz``: the network, the one kept, and the history."""

import json
from pathlib import Path

import numpy as np

from spikedyn.temporal import TemporalClassifier
from spikedyn.utils.files import arrays, recall, sealed

History = list[dict[str, float]]


def resume(
    folder: Path, epochs: int
) -> tuple[TemporalClassifier, TemporalClassifier, History] | None:
    """The latest sound checkpoint that does not lie beyond `epochs`. A damaged one is named."""
    stored = (int(path.stem) for path in folder.glob("*.npz") if path.stem.isdigit())
    for epoch in sorted((epoch for epoch in stored if epoch <= epochs), reverse=True):
        if saved := recall(folder / f"{epoch}.npz", arrays):
            kept = {name.removeprefix("kept/"): saved[name] for name in saved if "/" in name}
            history = json.loads(str(saved["history"]))
            return (
                TemporalClassifier.from_arrays(saved),
                TemporalClassifier.from_arrays(kept),
                history,
            )
    return None


def save(
    folder: Path,
    network: TemporalClassifier,
    kept: TemporalClassifier,
    history: History,
    drop_previous: bool,
) -> None:
    """Write the checkpoint of the last epoch in `history`."""
    others = {f"kept/{name}": value for name, value in kept.to_arrays().items()}
    with sealed(folder / f"{len(history)}.npz") as file:
        np.savez(file, history=json.dumps(history), **network.to_arrays(), **others)
    if drop_previous:
        (folder / f"{len(history) - 1}.npz").unlink(missing_ok=True)
