"""What a step really runs on, and how a stand-in for a chip is labelled."""

from spikedyn.hardware.boards import SDKS
from spikedyn.pipeline.config import Settings
from spikedyn.utils.accelerators import has_jax_plugin

BOARDS = tuple(SDKS)
"""Backends that are a chip. A step on one is planned only if it is there, and holds it alone."""
STAND_INS = {
    "loihi_emulator": "Loihi emulator, not the chip",
    "braindrop_model": "model of Braindrop, not the chip",
}


def resolve(requested: str, settings: Settings) -> str:
    """The backend for a step that asks for `requested`.

    ``engine`` becomes the configured simulator. ``deep`` becomes ``jax`` where that has a plugin
    for an accelerator, and else ``numpy``. Other names (those two, ``nengo``, ``compiled``, a
    board or a stand-in) stand for themselves: a step never changes to a fallback, which is a step
    of its own.
    """
    if requested == "deep":
        return "jax" if has_jax_plugin() else "numpy"
    return settings.engine if requested == "engine" else requested
