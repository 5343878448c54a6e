"""A short record of what a drawn figure shows, taken from its artists and not from its CSV.

The record has an entry for each series, which holds its `panel`, that panel's `title`, its `kind`,
its `name` and its number of `points`. Each of its coordinates has these fields:

``axis``
    The axis's two ends, and whether it is logarithmic.
``at``
    The places of the points, from 0 at one end to `STEPS` at the other. A point beyond the axis
    counts as at its end. A long series has the means of `PARTS` stretches, and a gap is None.
``spread``
    The standard deviation in each stretch, or half the width of a band, in the same unit.

A panel that shows no data has one entry, of the kind ``empty``.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PolyCollection, QuadMesh
from matplotlib.colors import LogNorm, to_rgba_array
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

Series = dict[str, Any]
Axis = tuple[float, float, bool]

STEPS = 10_000
PARTS = 24
COORDINATES = "x", "y", "value"
_BLOCKS = 8  # along each side of an image
_NOTHING = {"panel": 1, "title": "", "name": "", "kind": "empty", "points": 0}


def of_figure(figure: Figure) -> list[Series]:
    """The record of a figure that has been laid out. Panels count from 1, in the order made."""
    panels = [axes for axes in _with_insets(figure.axes) if axes.get_label() != "<colorbar>"]
    drawn = [[*_drawn(axes)] for axes in panels]
    record = []
    for number, (axes, own) in enumerate(zip(panels, drawn, strict=True), 1):
        place = {"panel": number, "title": _title(axes)}
        # A series without a label, such as a band, is named after one that has its colour.
        named = [artist for artist, series in own if _label(artist) and series["kind"] != "guide"]
        names = {_colour(artist): _label(artist) for artist in named[::-1]}
        found = [
            place | {"name": _label(artist) or names.get(_colour(artist), "")} | series
            for artist, series in own
            if series["points"]
        ]
        visible = {series["kind"] for series in found if series.pop("visible")}
        record += found
        if axes.axison and visible <= {"guide"}:
            record.append(_NOTHING | place)
    return record or [_NOTHING] * (not any(axes.texts for axes in panels))


def of_table(table: pd.DataFrame) -> list[Series]:
    """The record of a table. A column of numbers is a panel, and the words of a row name it."""
    numbers = table.infer_objects().select_dtypes(["number", "bool"])
    words = table.drop(columns=numbers.columns).fillna("").astype(str).to_numpy()
    record = []
    for number, (title, column) in enumerate(numbers.items(), 1):
        values = column.to_numpy(float, na_value=np.nan)
        axis = 0, np.abs(values[np.isfinite(values)]).max(initial=0) or 1, False
        for row in np.flatnonzero(np.isfinite(values)):
            name = ", ".join(filter(None, words[row])) or f"row {row + 1}"
            cell = {"axis": _rounded(axis), "at": _steps(share(values[[row]], axis))}
            place = {"panel": number, "title": str(title), "name": name}
            record.append(place | {"kind": "cell", "points": 1, "value": cell})
    return record or [_NOTHING] * (not words.size)


def share(values: Any, axis: Axis) -> np.ndarray:
    """How far along an axis these values lie, from 0 to 1."""
    low, high, is_log = axis
    if is_log:
        low, high, values = (np.log(np.maximum(v, 1e-300)) for v in (low, high, values))
    return (values - low) / ((high - low) or 1)


def value(shares: Any, axis: Axis) -> np.ndarray:
    """The inverse of `share`."""
    low, high, is_log = axis
    return low * (high / low) ** shares if is_log else low + (high - low) * shares


def _with_insets(panels: list[Any]) -> Iterator[Axes]:
    for axes in panels:
        if isinstance(axes, Axes) and axes.get_visible():
            yield axes
            yield from _with_insets(axes.child_axes)


def _title(axes: Axes) -> str:
    title = axes.get_title("left") or axes.get_title() or axes.get_ylabel()
    return " ".join(re.sub(r"\$\\mathbf\{(\(.\))\}\$", r"\1", title).split())


def _label(artist: Any) -> str:
    label = str(artist.get_label() or "")
    return "" if label.startswith("_") else " ".join(label.split())


def _colour(artist: Any) -> str:
    if isinstance(artist, BarContainer | AxesImage):
        return str(id(artist))
    is_line = isinstance(artist, Line2D | LineCollection)
    colours = to_rgba_array(artist.get_color() if is_line else artist.get_facecolor())
    return str(colours[:1, :3])


def _drawn(axes: Axes) -> Iterator[tuple[Any, Series]]:
    """Each visible artist that stands for numbers, with its entry."""
    bars = [group for group in axes.containers if isinstance(group, BarContainer)]
    for group in bars:
        end = (1, 0.5) if group.orientation == "horizontal" else (0.5, 1)
        shown = [bar for bar in group if bar.axes and bar.get_visible()]
        yield group, _points("bars", axes, [b.get_patch_transform().transform(end) for b in shown])
    in_bars = {bar for group in bars for bar in group}
    artists: list[Any] = [*axes.lines, *axes.collections, *axes.patches, *axes.images]
    for artist in artists:
        is_shown = artist.get_visible() and np.any(artist.get_alpha() != 0)
        if is_shown and artist not in in_bars and (series := _series(artist, axes)):
            yield artist, series


def _series(artist: Any, axes: Axes) -> Series | None:
    if isinstance(artist, AxesImage | QuadMesh):
        return _image(artist)
    if isinstance(artist, Line2D):
        kind = "dots" if artist.get_linestyle() == "None" else "line"
        points, transform = artist.get_xydata(), artist.get_transform()
    elif isinstance(artist, Patch):
        kind, transform = "shape", artist.get_data_transform()
        if isinstance(artist, FancyArrowPatch):  # its path is known only while it is drawn
            return None
        points = artist.get_patch_transform().transform(artist.get_path().vertices)
    elif artist.get_offset_transform() is axes.transData:
        kind, transform = "dots", axes.transData
        points = np.ma.filled(artist.get_offsets(), np.nan)
    else:
        kind = "strokes" if isinstance(artist, LineCollection) else "shape"
        points = np.concatenate([np.empty((0, 2)), *(p.vertices for p in artist.get_paths())])
        transform = artist.get_transform()
    for name, across in (("x", axes.get_xaxis_transform()), ("y", axes.get_yaxis_transform())):
        if transform is across:  # a line or a span across the whole panel
            return _points("guide", axes, points, name)
    if transform is not axes.transData:
        return None
    if axes.name == "3d" and isinstance(artist, Collection):
        points = np.sort(points, axis=0)  # they come in order of depth, where rounding breaks ties
    elif isinstance(artist, PolyCollection) and (band := _band(axes, points)):
        return band
    return _points(kind, axes, points)


def _axes(axes: Axes) -> dict[str, Axis]:
    """The two axes of the page. In three dimensions, they are those of the projection."""
    view = axes.viewLim
    return {
        "x": (view.x0, view.x1, axes.get_xscale() == "log"),
        "y": (view.y0, view.y1, axes.get_yscale() == "log"),
    }


def _points(kind: str, axes: Axes, points: Any, coordinates: str = "xy") -> Series:
    points, both = np.array(points, float).reshape(-1, 2), _axes(axes)
    is_drawn = np.isfinite(points).all(axis=1)
    points[~is_drawn] = np.nan
    shares = {name: share(points[:, "xy".index(name)], both[name]) for name in coordinates}
    # A line can cross the panel with no point inside it, so only its bounds are tested.
    visible = is_drawn.any() and all(
        np.nanmax(along) >= 0 and np.nanmin(along) <= 1 for along in shares.values()
    )
    series: Series = {"kind": kind, "points": int(is_drawn.sum()), "visible": bool(visible)}
    for name, along in shares.items():
        series[name] = _coordinate(both[name], _stretches(along.clip(0, 1)))
    return series


def _band(axes: Axes, outline: Any) -> Series | None:
    """The middle and the width of a band or a violin, or None if the outline is neither."""
    for across, name in ((1, "y"), (0, "x")):
        edges = pd.Series(outline[:, across]).groupby(outline[:, 1 - across])
        if len(outline) and edges.size().min() > 1:
            axis = _axes(axes)[name]
            low, high = (share(e.to_numpy(), axis).clip(0, 1) for e in (edges.min(), edges.max()))
            middle = np.column_stack([edges.min().index, value((low + high) / 2, axis)])
            series = _points("band", axes, middle if across else middle[:, ::-1])
            series[name]["spread"] = _steps([s.mean() for s in _stretches((high - low) / 2)])
            return series
    return None


def _image(image: Any) -> Series:
    """The means of an image's blocks, row by row, along its colour bar."""
    pixels = np.ma.filled(image.get_array().astype(float), np.nan)
    axis = image.norm.vmin, image.norm.vmax, isinstance(image.norm, LogNorm)
    if pixels.ndim == 3 or None in axis:  # colours, and not values
        axis = 0, 255 if (pixels > 1).any() else 1, False
    shares = share(np.atleast_2d(pixels), axis).clip(0, 1)
    blocks = [
        block.ravel()
        for strip in np.array_split(shares, min(_BLOCKS, shares.shape[0]))
        for block in np.array_split(strip, min(_BLOCKS, shares.shape[1]), axis=1)
    ]
    count = int(np.isfinite(pixels).sum())
    return {"kind": "image", "points": count, "visible": True, "value": _coordinate(axis, blocks)}


def _stretches(shares: np.ndarray) -> list[np.ndarray]:
    return np.array_split(shares, min(PARTS, len(shares)) or 1)


def _coordinate(axis: Axis, stretches: list[np.ndarray]) -> dict[str, Any]:
    finite = [part[np.isfinite(part)] for part in stretches]
    found = {"axis": _rounded(axis), "at": _steps([p.mean() if len(p) else np.nan for p in finite])}
    spread = _steps([part.std() if len(part) else 0 for part in finite])
    return found | ({"spread": spread} if any(spread) else {})


def _rounded(axis: Axis) -> list[Any]:
    return [float(f"{axis[0]:.7g}"), float(f"{axis[1]:.7g}"), bool(axis[2])]


def _steps(shares: Any) -> list[int | None]:
    return [round(STEPS * float(s)) if np.isfinite(s) else None for s in shares]
