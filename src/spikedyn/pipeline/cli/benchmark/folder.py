"""Where a benchmark's results go, and whether they may replace what is there."""

import os
import re
from pathlib import Path
from typing import Any

from spikedyn.kit import ConfigError, StoreError
from spikedyn.pipeline import store
from spikedyn.pipeline.plan.benchmarks import FILES
from spikedyn.pipeline.store import receipts

_MARK = b'<meta name="generator" content="spikedyn benchmark">'
_REMEDY = "name another folder with --output"


def choose(file: Path, output: Path | None, directory: Path) -> Path:
    """The folder, as an absolute path. Snakemake would take braces in it for wildcards."""
    if output is None:
        stem = Path(file.name.removesuffix(".gz")).stem
        output = directory / "results/benchmarks" / (re.sub(r"[{}]", "_", stem).strip(". ") or "_")
    folder = output.expanduser().resolve()
    if re.search(r"[{}]", within(folder, directory)):
        raise ConfigError(f"{output}: a folder for results cannot have braces; {_REMEDY}")
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not nearest.is_dir():
        raise ConfigError(f"{nearest}: is a file, where a folder is needed; {_REMEDY}")
    if not os.access(nearest, os.W_OK):
        raise ConfigError(f"{nearest}: cannot be written to; {_REMEDY}")
    return folder


def within(path: Path, directory: Path) -> str:
    """A path as the jobs name it: from the working `directory` if it lies there."""
    home = directory.resolve()
    return str(path.relative_to(home) if path.is_relative_to(home) else path)


def earlier_results(folder: Path) -> dict[str, Any]:
    """The metadata of the benchmark that the folder holds, which is empty if it holds none.

    A file that no benchmark wrote, in a place that this one needs, raises a `ConfigError`. One of
    ours that was edited since is let through, because the run keeps a copy of it.
    """
    receipt = receipts.read(receipts.path([str(folder / FILES[0])]))
    written = {Path(name).name for name in receipt["outputs"]}
    found: dict[str, Any] = {}
    for path in (folder / name for name in FILES if os.path.lexists(folder / name)):
        plain = path.is_file() and not path.is_symlink()
        about = _metadata(path) if plain and path.suffix == ".parquet" else {}
        marked = about or (plain and path.suffix == ".html" and _MARK in path.read_bytes()[:500])
        if not (marked or (plain and path.name in written)):
            raise ConfigError(f"{path}: would be replaced, and is not a benchmark's; {_REMEDY}")
        found = found or about
    return found


def require_same_file(earlier: dict[str, Any], file: Path, series: str, folder: Path) -> None:
    """Refuse to replace the results of another file, as one with the same stem would."""
    if not earlier:
        return
    source, before = (earlier["parameters"][key] for key in ("source", "series"))
    if source != str(file.resolve()) and Path(before).parts[-3] != Path(series).parts[-3]:
        raise ConfigError(f"{folder}: holds the results of {source}; {_REMEDY}, or delete it")


def _metadata(path: Path) -> dict[str, Any]:
    try:
        about = store.read(path)[1]
    except StoreError:
        return {}
    return about if "source" in about.get("parameters", ()) and "notes" in about else {}
