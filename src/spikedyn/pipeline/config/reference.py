"""The published parameters. They are frozen, so an edit to config/ counts as a departure."""

from functools import cache

from spikedyn.kit import Parameters
from spikedyn.pipeline.config import layers
from spikedyn.utils.paths import PUBLISHED


@cache
def parameters(experiment: str, scale: str) -> Parameters:
    """An experiment's parameters at ``full`` or ``standard``.

    An experiment with no frozen parameters, such as a user's, is compared with its config files.
    """
    published, reduced = (
        layers.as_typed(PUBLISHED / f"{name}.yaml") for name in ("parameters", "reductions")
    )
    if experiment not in published:
        block = layers.block(experiment, scale)
    else:
        cuts = reduced.get(experiment, {}) if scale == "standard" else {}
        block = layers.merge(published[experiment], cuts)
    return layers.experiment_parameters(experiment, layers.Settings(), block, {})
