"""What "as published" means: frozen parameters, which no edit to the configuration moves."""

from functools import cache

from spikedyn.kit import Parameters
from spikedyn.pipeline.config import layers
from spikedyn.utils.paths import CONFIG, PUBLISHED


@cache
def parameters(experiment: str, scale: str) -> Parameters:
    """An experiment's parameters at ``full`` or ``standard``.

    One that the sources do not have, such as a user's, is held to its own block of the config.
    """
    files = [PUBLISHED / "parameters.yaml", PUBLISHED / "reductions.yaml"]
    if experiment not in layers.read(files[0]):
        files = [CONFIG / "config.yaml", CONFIG / "standard.yaml"]
    published, reduced = (layers.read(file).get(experiment, {}) for file in files)
    block = layers.merge(published, reduced) if scale == "standard" else published
    return layers.experiment_parameters(experiment, layers.Settings(), block, {})
