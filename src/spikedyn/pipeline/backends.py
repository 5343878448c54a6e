"""What a step really runs on, and how a stand-in for a chip is labelled."""

from spikedyn.pipeline.config import Settings

STAND_INS = {
    "loihi_emulator": "Loihi emulator, not the chip",
    "braindrop_model": "model of Braindrop, not the chip",
}


def resolve(requested: str, settings: Settings) -> str:
    """The backend for a step that asks for `requested`.

    ``engine`` becomes the configured simulator. Other names (``numpy``, ``jax``, ``nengo``,
    ``compiled``, ``loihi_emulator``) stand for themselves.
    """
    return settings.engine if requested == "engine" else requested
