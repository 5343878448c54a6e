"""Laying out a figure, at its own size or at a style sheet's, and saving it in each format."""

import logging
import textwrap
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase

from spikedyn.pipeline.jobs.theme import read_sheet, theme
from spikedyn.utils.files import atomic

_SHRINKS = 1, 0.8, 0.65, 0.5, 0.4, 0.3
_CAVEAT_POINTS = 8
_SLACK = 0.02  # inches


class Labels(NamedTuple):
    """What a figure's files say about it. The caveat is printed, and the rest is metadata."""

    caption: str
    caveat: str
    origin: str


def publish(
    figure: Figure,
    redraw: Callable[[], Figure],
    stem: str | Path,
    labels: Labels,
    sheet: str,
    formats: Sequence[str] = ("pdf", "png", "svg"),
) -> None:
    """Lay out and save a figure that was drawn in the theme of `sheet`.

    If the sheet gives a figure size, the files have exactly that size. Where the text is too large
    for it, `redraw` is called in a theme with smaller text.
    """
    size = read_sheet(sheet).get("figure.figsize")
    if size is None:
        with theme(sheet):
            _save(figure, stem, _page_around(figure, labels.caveat), labels, formats)
        return
    for shrink in _SHRINKS:
        with theme(sheet, shrink):
            figure = figure if shrink == 1 else redraw()
            page, fits = _page_of_size(figure, labels.caveat, size, shrink)
            if fits or shrink == _SHRINKS[-1]:
                _save(figure, stem, page, labels, formats)
                break
    if shrink < 1:
        logging.getLogger(__name__).warning(
            f"{Path(stem).name}: its text is reduced to {shrink:.0%} for figure_style's size, "
            f"{size[0]:g} by {size[1]:g} inches" + ("" if fits else ", and it is still crowded")
        )


def _page_around(figure: Figure, caveat: str) -> Bbox:
    """Lay out the figure at its own size, and return the bounds of all that is drawn."""
    FigureCanvasAgg(figure)
    _lay_out(figure)
    if caveat:
        _add_caveat(figure, caveat, _CAVEAT_POINTS)
    return figure.get_tightbbox().padded(0.1)


def _page_of_size(
    figure: Figure, caveat: str, size: Sequence[float], shrink: float
) -> tuple[Bbox, bool]:
    """Lay out the figure and its caveat on a page of `size` inches, and say whether they fit."""
    FigureCanvasAgg(figure)
    (width, height), natural = size, figure.get_size_inches().copy()
    if shrink < 1:  # for text whose size the plot gave in points
        largest = FontProperties(size=matplotlib.rcParams["axes.titlesize"]).get_size_in_points()
        for text in figure.findobj(Text):
            text.set_fontsize(min(text.get_fontsize(), largest))
    footer = 0.0
    if caveat:
        points = _CAVEAT_POINTS * shrink
        letters = max(1, int(width * 72 / (0.6 * points)))  # a letter is under 0.6 em on average
        note = _add_caveat(figure, textwrap.fill(caveat, letters), points)
        footer = min(note.get_window_extent().height / figure.dpi + _SLACK, height / 2)
    figure.set_size_inches(width, height - footer)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _lay_out(figure)
    collapsed = any("constrained_layout not applied" in str(one.message) for one in caught)
    page = Bbox.from_bounds(0, -footer, width, height)
    drawn, room = figure.get_tightbbox(), page.padded(_SLACK)
    is_whole = room.contains(drawn.x0, drawn.y0) and room.contains(drawn.x1, drawn.y1)
    # Text that has shrunk as much as the figure is no more crowded than the plot's author left it.
    in_proportion = shrink <= min(figure.get_size_inches() / natural)
    return page, is_whole and not collapsed and (in_proportion or not _is_crowded(figure))


def _is_crowded(figure: Figure) -> bool:
    """Whether titles, labels or legends collide, or leave the panels under a third of the page."""
    words: list[Any] = [*figure.legends]
    area = 0.0
    for axes in figure.axes:
        titles = [x for x in axes.get_children() if isinstance(x, Text) and x not in axes.texts]
        words += [x for x in (*titles, axes.xaxis.label, axes.yaxis.label) if x.get_text()]
        if legend := axes.get_legend():
            words.append(legend)
            covered = Bbox.intersection(legend.get_window_extent(), axes.bbox)
            if axes.has_data() and covered and _area(covered) > 0.25 * _area(axes.bbox):
                return True
        area += _area(axes.get_position(original=True)) * _area(axes.figure.bbox)
    boxes = [word.get_window_extent() for word in words]
    collide = any(box.padded(-1).count_overlaps(boxes[:i]) for i, box in enumerate(boxes))
    return collide or area < _area(figure.bbox) / 3


def _area(box: BboxBase) -> float:
    return box.width * box.height


def _add_caveat(figure: Figure, caveat: str, points: float) -> Text:
    """Write below the canvas, so that the words cover nothing."""
    return figure.text(0.5, 0, caveat, ha="center", va="top", fontsize=points, style="italic")


def _lay_out(figure: Figure) -> None:
    """Lay out once for all formats, and pin what would otherwise follow the page's bounds."""
    figure.draw_without_rendering()
    for axes in figure.axes:
        axes._autotitlepos = False  # type: ignore[attr-defined]  # the titles have their places
    for legend in figure.legends:
        if legend.get_bbox_to_anchor() is figure.bbox:
            legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)


def _save(
    figure: Figure, stem: str | Path, page: Bbox, labels: Labels, formats: Sequence[str]
) -> None:
    metadata = {
        "pdf": {"Subject": labels.caption, "Creator": labels.origin, "CreationDate": None},
        "png": {"Description": labels.caption, "Software": labels.origin},
        "svg": {"Description": labels.caption, "Creator": labels.origin, "Date": None},
    }
    for kind in formats:
        with (
            atomic(f"{stem}.{kind}") as path,
            matplotlib.rc_context({"figure.constrained_layout.use": False}),
        ):
            figure.set_layout_engine(None)  # with any engine, even "none", savefig draws twice
            figure.savefig(path, format=kind, metadata=metadata[kind], bbox_inches=page)
