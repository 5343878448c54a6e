"""Matplotlib's settings while a figure is drawn: its defaults, our look, and the user's sheet."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib import font_manager

from spikedyn.kit import style

_BUNDLED = Path(matplotlib.get_data_path())
_TEXT_SIZES = """
    font.size axes.labelsize axes.titlesize xtick.labelsize ytick.labelsize
    legend.fontsize legend.title_fontsize figure.labelsize figure.titlesize
""".split()  # noqa: SIM905
_LENGTHS = """
    axes.labelpad axes.titlepad axes.linewidth lines.linewidth lines.markersize
    xtick.major.pad xtick.major.size xtick.minor.size ytick.major.pad ytick.major.size
    ytick.minor.size figure.constrained_layout.h_pad figure.constrained_layout.w_pad
""".split()  # noqa: SIM905
# The figures place their legends and colour bars through this layout, so no sheet turns it off.
_LAYOUT: dict[Any, Any] = {"figure.constrained_layout.use": True, "figure.autolayout": False}


@contextmanager
def theme(sheet: str, shrink: float = 1) -> Iterator[None]:
    """Our look, with a style sheet laid over it if one is named. No ``matplotlibrc`` counts.

    `shrink` multiplies the sizes of text, lines and padding.
    """
    theirs = read_sheet(sheet)
    # Our sizes of text are in points, so they follow a sheet's font size only if we scale them.
    ratio = theirs.get("font.size", style.RC["font.size"]) / style.RC["font.size"]
    ours = style.RC | _scaled(style.RC, _TEXT_SIZES, ratio)
    _prefer_bundled_fonts()
    with matplotlib.style.context(["default", ours, theirs, _LAYOUT]):
        matplotlib.rcParams.update(_scaled(matplotlib.rcParams, _TEXT_SIZES + _LENGTHS, shrink))
        yield


def read_sheet(sheet: str) -> dict[Any, Any]:
    """The settings in a style sheet, which is a file or the name of one of Matplotlib's."""
    if sheet == "default":
        return {k: v for k, v in matplotlib.rcParamsDefault.items() if k in style.RC}
    path = Path(sheet) if Path(sheet).is_file() else _BUNDLED / "stylelib" / f"{sheet}.mplstyle"
    return dict(matplotlib.rc_params_from_file(path, use_default_template=False)) if sheet else {}


def font() -> str:
    """The file name of the present theme's font. A font that is not installed is reported."""
    wanted = font_manager.FontProperties()
    try:
        return Path(font_manager.findfont(wanted, fallback_to_default=False)).name
    except ValueError:
        logging.getLogger(__name__).warning(
            "figure_style: its font (%s) is not installed, so DejaVu Sans is used",
            ", ".join(wanted.get_family()),
        )
        return Path(font_manager.findfont(wanted)).name


def _scaled(values: Mapping[Any, Any], keys: list[str], factor: float) -> dict[Any, float]:
    """Those of the `keys` that are numbers, times `factor`. Sizes such as "small" are relative."""
    return {key: values[key] * factor for key in keys if isinstance(values.get(key), int | float)}


def _prefer_bundled_fonts() -> None:
    """Forget the machine's own copies of Matplotlib's fonts, which may be other versions."""
    fonts = font_manager.fontManager.ttflist
    bundled = [entry for entry in fonts if entry.fname.startswith(str(_BUNDLED))]
    names = {entry.name for entry in bundled}
    fonts[:] = bundled + [entry for entry in fonts if entry.name not in names]
