"""One look for every figure: seaborn's theme and colour-blind palette, and no LaTeX."""

from typing import Any

import numpy as np
import seaborn as sns
from cycler import cycler
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

BLUE, ORANGE, GREEN, RED, PURPLE, _, _, GREY, YELLOW, SKY = sns.color_palette("colorblind").as_hex()
BLACK = "#000000"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, BLACK, YELLOW, GREY)
"""Colours that can share a figure. `RED` looks too like `ORANGE`, and `SKY` too like `BLUE`."""
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"
WIDTH = 7.0  # inches

METHODS = {
    "dn": BLUE,  # the Delay Network: spiking, ideal, or as a trained cell
    "dn_rate": PURPLE,  # in tanh or sigmoid units
    "dn_rate_lif": BLACK,
    "esn": ORANGE,
    "lsm": GREEN,
    "force": ORANGE,
    "full_force": GREEN,
    "no_force": PURPLE,
    "lstm": ORANGE,
    "hybrid": GREEN,
    "ideal": BLACK,  # the signal that a method should produce
}
"""A method's colour in every figure. Methods that are never drawn together may share one."""

BACKENDS = {
    "cpu": ("CPU", ORANGE),
    "loihi_emulator": ("Loihi emulator", BLUE),
    "loihi": ("Loihi", PURPLE),
    "braindrop_model": ("Model of Braindrop", GREEN),
    "braindrop": ("Braindrop", BLACK),
}
"""The label and colour of each backend in the hardware figures."""

PUBLISHED: dict[str, Any] = {
    "linestyle": (0, (3, 1.5)),
    "linewidth": 1.0,
    "marker": "D",
    "markersize": 3,
    "markerfacecolor": "white",
}
"""How a published curve is drawn, in its method's colour."""

RC: dict[Any, Any] = {
    **sns.axes_style("ticks"),
    **sns.plotting_context("paper"),
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "figure.constrained_layout.use": True,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],  # it comes with Matplotlib, so every machine has it
    "image.cmap": SEQUENTIAL,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
    "savefig.dpi": 160,
    "svg.hashsalt": "spikedyn",
    "text.usetex": False,
}


def shades(n: int) -> np.ndarray:
    """Colours for `n` ordered series, from dark to light."""
    return colormaps[SEQUENTIAL](np.linspace(0, 0.9, n))


def shade_key(n: int, step: float = 1) -> ScalarMappable:
    """The key for a colour bar of `n` series in `shades`, with the values 0, `step` and so on."""
    return ScalarMappable(Normalize(-step / 2, (n - 0.5) * step), ListedColormap(shades(n)))
