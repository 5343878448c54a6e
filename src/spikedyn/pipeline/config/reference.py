"""What "as published" means: frozen parameters, which no edit to the configuration moves."""

from functools import cache

from spikedyn.kit import Parameters
from spikedyn.pipeline.config import layers
from spikedyn.utils.paths import PUBLISHED


@cache
def parameters(experiment: str, scale: str) -> Parameters:
    """An experiment's parameters at ``full`` or ``standard``.

    One that the sources do not have, such as a user's, is held to its own block of the config.
    """
    published, reduced = (
        layers.read(PUBLISHED / f"{name}.yaml") for name in ("parameters", "reductions")
    )
    if experiment not in published:
        block = layers.block(experiment, scale)
    else:
        cuts = reduced.get(experiment, {}) if scale == "standard" else {}
        block = layers.merge(published[experiment], cuts)
    return layers.experiment_parameters(experiment, layers.Settings(), block, {})
