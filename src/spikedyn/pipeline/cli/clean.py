"""``spikedyn clean``: the shards and checkpoints that no present result uses."""

import shutil
from collections.abc import Iterator
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from tabulate import tabulate

from spikedyn.kit import DamagedError, MissingError
from spikedyn.pipeline import config, slurm, store, workflow
from spikedyn.pipeline.plan import Plan, backends
from spikedyn.pipeline.store import locks, receipts

_CACHE, _CHECKPOINTS = Path("results/.cache"), Path("results/.checkpoints")


def main(directory: Path, delete: bool) -> int:
    if not (directory / "results").is_dir():
        raise MissingError(f"{directory / 'results'}: no such folder; give the run's --directory")
    with chdir(directory):
        if delete:
            locks.hold_folder()
            slurm.settle(None)
        sizes = {folder: _size(folder) for folder in unused()}
        if delete:
            for folder in sizes:
                shutil.rmtree(folder)
            shutil.rmtree(workflow.ORDERS, ignore_errors=True)
    if not sizes:
        print("Nothing to free: every shard and checkpoint is in use.")
        return 0
    rows = [
        [name, *(_megabytes(sizes, root / name) for root in (_CACHE, _CHECKPOINTS))]
        for name in sorted({folder.parent.name for folder in sizes})
    ]
    print(tabulate(rows, ["unused", "cache, MB", "checkpoints, MB"], floatfmt=".2f"), end="\n\n")
    total = f"{sum(sizes.values()) / 1e6:.2f} MB in {len(sizes)} folders"
    print(f"Freed {total}." if delete else f"Add --delete to free {total}.")
    return 0


def unused() -> list[Path]:
    """The folders, one for each key of a step, that neither a result nor a scale needs.

    What the scales need as they are configured is kept, since it may be a run that is half done.
    """
    waiting, used = [*_of_results(), *_of_scales()], set()
    while waiting:
        folder = waiting.pop()
        if folder not in used:
            used.add(folder)
            for shard in folder.glob("0/*.parquet") if _CACHE in folder.parents else ():
                waiting += _named_by(shard)
    present = [path for root in (_CACHE, _CHECKPOINTS) for path in root.glob("*/*")]
    return sorted(path for path in present if path.is_dir() and path not in used)


def _of_results() -> Iterator[Path]:
    for path in Path("results").glob("[!.]*/*/*.parquet"):
        yield from _named_by(path)
    # Controls and sweeps read shards that no gathered table stands for.
    for pattern in ("results/[!.]*", "sweeps"):
        for receipt in map(receipts.read, Path().glob(f"{pattern}/{receipts.FOLDER}/*.json")):
            if any(Path(output).exists() for output in receipt["outputs"]):
                yield from (Path(source).parents[1] for source in receipt["sources"])


def _of_scales() -> Iterator[Path]:
    for scale in ("smoke", "standard", "full"):
        for run in Plan(config.load({"scale": scale}), backends.BOARDS).simulations:
            yield from (Path(run.cache), Path(run.checkpoints))


def _named_by(table: Path) -> list[Path]:
    """The folders behind a table. One of format 1 names no checkpoints, and keeps its step's."""
    metadata: dict[str, Any] = {}
    with suppress(DamagedError):
        metadata = store.read(table)[1]
    if "step" not in metadata:
        return []
    experiment, step = metadata["experiment"], metadata["step"]
    others = metadata.get("uses") or (_CHECKPOINTS / experiment).glob(f"{step}.*")
    return [_CACHE / experiment / f"{step}.{metadata['cache_key']}", *map(Path, others)]


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _megabytes(sizes: dict[Path, int], parent: Path) -> float:
    return sum(size for folder, size in sizes.items() if folder.parent == parent) / 1e6
