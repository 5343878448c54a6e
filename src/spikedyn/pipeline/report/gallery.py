"""Small copies of a run's figures, for docs/reproduction.md."""

import json
import shutil
from pathlib import Path
from typing import Any

from PIL import Image

from spikedyn.pipeline.report import presentation

_HEADLINE = "fig_6_1"  # the README shows it, so it keeps its size
_THUMBNAIL = (420, 420)


def refresh(names: list[str], figures: Path, gallery: Path) -> dict[str, list[dict[str, Any]]]:
    """Copy the named figures of a run into `gallery`, and list them by chapter.

    A figure or table that ``standard`` reduces is taken from ``full`` where that has drawn it as
    published. Those take hours, so a copy stays until a newer one replaces it.
    """
    (gallery / "full").mkdir(parents=True, exist_ok=True)
    chapters: dict[str, list[dict[str, Any]]] = {}
    shown = set()
    for name in sorted(names, key=presentation.reading_order):
        about = _about(figures / "standard", name)
        file = name + (".md" if about["is_table"] else ".png")
        at_full = gallery / "full" / file
        if about["caveat"] and _is_as_published(figures / "full", name):
            _copy(figures / "full" / file, at_full)
        if about["caveat"] and at_full.exists():
            about, file = {**about, "caveat": "At `full`."}, f"full/{file}"
        else:
            _copy(figures / "standard" / file, gallery / file)
        shown.add(gallery / file)
        chapters.setdefault(presentation.chapter(name), []).append(
            {**about, "id": name, "file": file}
        )
    for path in set(gallery.rglob("*.*")) - shown:
        path.unlink()
    return chapters


def _about(folder: Path, name: str) -> dict[str, Any]:
    return json.loads((folder / ".about" / f"{name}.json").read_text())


def _is_as_published(folder: Path, name: str) -> bool:
    try:
        return not _about(folder, name)["caveat"]
    except FileNotFoundError:
        return False


def _copy(source: Path, target: Path) -> None:
    if source.suffix != ".png":
        shutil.copyfile(source, target)
        return
    image = Image.open(source).convert("RGB")
    if source.stem != _HEADLINE:
        image.thumbnail(_THUMBNAIL, Image.Resampling.LANCZOS)
    image.quantize(128, Image.Quantize.FASTOCTREE).save(target, optimize=True)
