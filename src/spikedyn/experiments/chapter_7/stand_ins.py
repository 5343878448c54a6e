"""Which backend's results a figure or a claim uses for a chip."""

from spikedyn.kit import Results, style

STAND_INS = {"braindrop": "braindrop_model", "loihi": "loihi_emulator"}
"""What the figures draw in each chip's panel when the chip is absent."""


def source(results: Results, chip: str, stand_in: str = "loihi_emulator") -> str:
    """`chip` if it ran, and otherwise its stand-in."""
    return chip if f"{chip}_errors" in results else stand_in


def heading(chip: str, backend: str) -> str:
    """A panel's title, which names a stand-in as such."""
    name, ran = style.BACKENDS[chip][0], style.BACKENDS[backend][0]
    return name if backend == chip else f"{ran}, in place of {name}"
