"""The published parameters. They are frozen, so an edit to config/ counts as a departure."""

from functools import cache, reduce

from spikedyn.kit import Parameters
from spikedyn.pipeline import catalog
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
        own = [catalog.folder(experiment) / file for file in ("config.yaml", f"{scale}.yaml")]
        values, reductions = (layers.as_typed(path) if path.exists() else {} for path in own)
        block = reduce(layers.merge, [published[experiment], values, cuts, reductions])
    return layers.experiment_parameters(experiment, layers.Settings(), block, {})
