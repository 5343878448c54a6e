"""What a step really runs on, and how a stand-in for a chip is labelled."""

from spikedyn.hardware.boards import SDKS
from spikedyn.pipeline.config import Settings
from spikedyn.utils.accelerators import has_jax_plugin

BOARDS = tuple(SDKS)
"""The backends that are chips. A step on one is planned only if that board is present."""
STAND_INS = {
    "loihi_emulator": "Loihi emulator, not the chip",
    "braindrop_model": "model of Braindrop, not the chip",
}


def resolve(requested: str, settings: Settings) -> str:
    """The backend for a step that asks for `requested`.

    ``engine`` becomes the configured simulator. ``deep`` becomes ``jax`` if JAX has a plugin for an
    accelerator, and ``numpy`` otherwise. Any other name is kept. In particular, a step on a board
    never changes to the board's stand-in, which has a step of its own.
    """
    if requested == "deep":
        return "jax" if has_jax_plugin() else "numpy"
    return settings.engine if requested == "engine" else requested
