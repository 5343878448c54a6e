"""``spikedyn clean``: the shards and checkpoints that no present result uses."""

import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import chdir, suppress
from pathlib import Path

from tabulate import tabulate

from spikedyn.kit import DamagedError, MissingError, PipelineError
from spikedyn.pipeline import catalog, config, slurm, store, workflow
from spikedyn.pipeline.plan import Plan, backends
from spikedyn.pipeline.store import locks, receipts, variants

_CACHE, _CHECKPOINTS = Path("results/.cache"), Path("results/.checkpoints")


def main(directory: Path, delete: bool, everything: bool = False) -> int:
    if not (directory / "results").is_dir():
        raise MissingError(f"{directory / 'results'}: no such folder; give the run's --directory")
    catalog.note_launch_folder()
    with chdir(directory):
        if delete:
            locks.hold_folder()
            slurm.settle(None)
        sizes = {folder: _size(folder) for folder in (_ours() if everything else unused())}
        if delete:
            for folder in sizes:
                shutil.rmtree(folder)
            shutil.rmtree(workflow.JOB_SPECS, ignore_errors=True)
    if not sizes:
        print("Nothing to free: every shard and checkpoint is in use.")
        return 0
    rows = [
        [name, *(_megabytes(sizes, root / name) for root in (_CACHE, _CHECKPOINTS))]
        for name in sorted({folder.parent.name for folder in sizes})
    ]
    print(
        tabulate(rows, ["experiment", "cache, MB", "checkpoints, MB"], floatfmt=".2f"), end="\n\n"
    )
    total = f"{sum(sizes.values()) / 1e6:.2f} MB in {len(sizes)} folders"
    print(f"Freed {total}." if delete else f"Add --delete to free {total}.")
    return 0


def unused() -> list[Path]:
    """The folders, one for each key of a step, that no result, scale or variant needs.

    What a scale or a variant needs is kept even without a result, because its run may be half done.
    """
    waiting, used = [*_of_results(), *_of_plans()], set()
    while waiting:
        folder = waiting.pop()
        if folder not in used:
            used.add(folder)
            for shard in folder.glob("0/*.parquet") if _CACHE in folder.parents else ():
                waiting += _named_by(shard, folder.parent.name)
    return [folder for folder in _ours() if folder not in used]


def _ours(experiment: str = "*") -> list[Path]:
    """The folders that jobs wrote, which are named ``STEP.KEY``. Any other is left alone."""
    return sorted(
        path
        for root in (_CACHE, _CHECKPOINTS)
        for path in root.glob(f"{experiment}/*")
        if re.fullmatch(r"\w+\.[0-9a-f]+", path.name) and path.is_dir() and not path.is_symlink()
    )


def _of_results() -> Iterator[Path]:
    for path in Path("results").glob("[!.]*/*/*.parquet"):
        yield from _named_by(path, path.parent.name)
    # Controls, sweeps and benchmarks read shards that no gathered table stands for.
    for pattern in ("results/[!.]*", "sweeps/**", "results/benchmarks/*"):
        for receipt in map(receipts.read, Path().glob(f"{pattern}/{receipts.FOLDER}/*.json")):
            if any(Path(output).exists() for output in receipt["outputs"]):
                yield from (Path(source).parents[1] for source in receipt["sources"])


def _of_plans() -> Iterator[Path]:
    configs = [config.load({"scale": scale}) for scale in ("smoke", "standard", "full")]
    for label in variants.labels(Path()):
        with suppress(PipelineError):  # its settings no longer fit the experiments
            configs.append(config.load(variants.recall(label, Path())))
    broken: dict[str, str] = {}
    for plan in (Plan(loaded, backends.BOARDS) for loaded in configs):
        broken |= plan.broken
        for run in plan.simulations:
            yield from (Path(run.cache), Path(run.checkpoints))
    for name, problem in broken.items():
        print(f"warning: all of {name} is kept, since it is broken: {problem}", file=sys.stderr)
        yield from _ours(name)


def _named_by(table: Path, experiment: str) -> list[Path]:
    """The folders behind a table. If it is damaged, any of its experiment's may be."""
    try:
        metadata = store.read(table)[1]
    except DamagedError:
        return _ours(experiment)
    if "step" not in metadata:
        return []
    experiment, step = metadata["experiment"], metadata["step"]
    # A table of format 1 names no checkpoints, so all those of its step are kept.
    others = metadata.get("uses") or (_CHECKPOINTS / experiment).glob(f"{step}.*")
    return [_CACHE / experiment / f"{step}.{metadata['cache_key']}", *map(Path, others)]


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _megabytes(sizes: dict[Path, int], parent: Path) -> float:
    return sum(size for folder, size in sizes.items() if folder.parent == parent) / 1e6
