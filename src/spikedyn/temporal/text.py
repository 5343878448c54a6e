"""Reading the networks that the program of Comsa et al. (2019) writes as text."""

from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.temporal.classifier import TemporalClassifier


def load_text(path: str | Path, *, tau: float = 0.181769, **training: Any) -> TemporalClassifier:
    """The network in a text file, such as the released ``slow_network`` and ``fast_network``.

    The file's words are ``pulses_per_layer``, the threshold, the number of layers, their sizes,
    the number of pulses, every layer's pulse times (the output layer's feed nothing), and then the
    weights by layer, target and source.

    Parameters
    ----------
    path
        The file.
    tau
        The decay rate, which the file does not hold. The default is the released networks'.
    **training
        Keywords of `TemporalClassifier` for any further training, such as ``weight_rate``.

    Raises
    ------
    ValueError
        If the file lacks numbers, or holds anything else. The message names it. A cut inside the
        last number leaves no trace: `spikedyn.datasets.released.checked` finds that too.
    """
    path = Path(path).expanduser()
    try:
        threshold, sizes, pulses, weights = _parse(path.read_bytes().split())
    except (IndexError, ValueError) as error:
        raise ValueError(f"{path}: truncated, or not a network as text ({error})") from None
    if training.get("shared_pulses"):
        raise ValidationError(f"{path} has pulses for each layer", "shared_pulses")
    network = TemporalClassifier(
        sizes, n_pulses=pulses.shape[1], tau=tau, threshold=threshold, **training
    )
    for layer, values in enumerate(weights):
        network.weights[layer][:] = values.reshape(sizes[layer + 1], -1).T
        network.pulses[layer][:] = pulses[layer]
    return network


def _parse(words: list[bytes]) -> tuple[float, list[int], np.ndarray, list[np.ndarray]]:
    if words[:1] != [b"pulses_per_layer"]:
        raise ValueError("it does not begin with pulses_per_layer")
    threshold, layers = float(words[1]), int(words[2])
    *sizes, n_pulses = map(int, words[3 : 4 + layers])
    if not (len(sizes) == layers > 1 and min(sizes) > 0 and n_pulses >= 0):
        raise ValueError(f"{layers} layers cannot have the sizes {sizes} and {n_pulses} pulses")
    numbers = np.array([float(word) for word in words[4 + layers :]])
    counts = [layers * n_pulses, *((below + n_pulses) * above for below, above in pairwise(sizes))]
    if len(numbers) != sum(counts):
        raise ValueError(f"it has {len(numbers)} times and weights, not {sum(counts)}")
    if not (np.isfinite(numbers).all() and 0 < threshold < np.inf):
        raise ValueError("its numbers must be finite, and its threshold positive")
    pulses, *weights = np.split(numbers, np.cumsum(counts[:-1]))
    return threshold, sizes, pulses.reshape(layers, n_pulses), weights
