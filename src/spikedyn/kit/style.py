"""One look for every figure: colour-blind safe, and no LaTeX."""

from typing import Any

import numpy as np
from cycler import cycler
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW, BLACK = "#CC79A7", "#56B4E9", "#F0E442", "#000000"
GREY = "#777777"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK, YELLOW)
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"
WIDTH = 7.0  # inches

BACKENDS = {
    "cpu": ("CPU", ORANGE),
    "loihi_emulator": ("Loihi emulator", BLUE),
    "loihi": ("Loihi", PURPLE),
    "braindrop_model": ("Model of Braindrop", GREEN),
    "braindrop": ("Braindrop", RED),
}
"""The label and colour of each backend in the hardware figures."""

RC: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "image.cmap": SEQUENTIAL,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
    "savefig.dpi": 160,
    "text.usetex": False,
}


def shades(n: int) -> np.ndarray:
    """Colours for `n` ordered series, from dark to light."""
    return colormaps[SEQUENTIAL](np.linspace(0, 0.9, n))


def shade_key(n: int, step: float = 1) -> ScalarMappable:
    """For the colour bar of `n` series in `shades`, whose values are `step` apart, from 0."""
    return ScalarMappable(Normalize(-step / 2, (n - 0.5) * step), ListedColormap(shades(n)))
