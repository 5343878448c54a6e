"""Copies of a run's figures, for docs/reproduction.md."""

import io
import json
from pathlib import Path
from typing import Any

from PIL import Image

from spikedyn.pipeline.report import ledger, presentation

_WIDEST = 1400  # pixels, which is about twice a page's width, so that text stays sharp


def refresh(names: list[str], figures: Path, gallery: Path) -> dict[str, list[dict[str, Any]]]:
    """Copy the named figures of a run into `gallery`, and list them by chapter.

    A figure or table that ``standard`` reduces is taken from ``full`` where that has drawn it as
    published. Those take hours, so a copy stays until a newer one replaces it.
    """
    chapters: dict[str, list[dict[str, Any]]] = {}
    files = {}
    for name in sorted(names, key=presentation.reading_order):
        about = _about(figures / "standard", name)
        file = name + (".md" if about["is_table"] else ".png")
        at_full = f"full/{file}"
        if about["caveat"] and _is_as_published(figures / "full", name):
            files[at_full] = _copy(figures / at_full)
        elif about["caveat"] and (gallery / at_full).exists():
            files[at_full] = (gallery / at_full).read_bytes()
        else:
            files[file] = _copy(figures / "standard" / file)
        if at_full in files:
            about, file = {**about, "caveat": "This is the recorded run at `full`."}, at_full
        shown = {**about, "id": name, "file": file, "title": presentation.title(name)}
        chapters.setdefault(presentation.chapter(name), []).append(shown)
    ledger.mirror(gallery, files)
    return chapters


def _about(folder: Path, name: str) -> dict[str, Any]:
    return json.loads((folder / ".about" / f"{name}.json").read_text())


def _is_as_published(folder: Path, name: str) -> bool:
    try:
        return not _about(folder, name)["caveat"]
    except FileNotFoundError:
        return False


def _copy(source: Path) -> bytes:
    """A table as it is, or a figure in 256 colours, which takes a third of the space."""
    if source.suffix != ".png":
        return source.read_bytes()
    image, copy = Image.open(source).convert("RGB"), io.BytesIO()
    image.thumbnail((_WIDEST, 2 * _WIDEST), Image.Resampling.LANCZOS)
    image.quantize(256, Image.Quantize.FASTOCTREE).save(copy, "png", optimize=True)
    return copy.getvalue()
