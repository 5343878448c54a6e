"""The working folder, made fit for a run: locked, its keys current, its damaged files gone."""

import fcntl
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from spikedyn.kit import DamagedError, PipelineError
from spikedyn.pipeline import store
from spikedyn.pipeline.plan import Plan, Product
from spikedyn.utils.files import atomic


def lock() -> None:
    """Hold the folder until this process ends, however it ends."""
    Path(".snakemake").mkdir(exist_ok=True)
    descriptor = os.open(".snakemake/spikedyn.lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise PipelineError(
            f"another run is using {Path.cwd()}; wait for it, or give this one a --directory"
        ) from None
    except OSError:  # a file system without locks, where Snakemake's own must serve
        return
    # Snakemake's lock outlives a killed run. Since we hold the folder, any that is left is stale.
    shutil.rmtree(".snakemake/locks", ignore_errors=True)


def write_keys(products: Iterable[Product]) -> None:
    """Rewrite the key files that are out of date, which makes their products so too."""
    for product in products:
        path = Path(product.key_file)
        with suppress(FileNotFoundError):
            if path.read_text() == product.key:
                continue
        with atomic(path) as temporary:
            temporary.write_text(product.key)


def discard_damaged(plan: Plan) -> None:
    """Name and delete each damaged parquet file and what was made from it, to have them remade."""
    for product in plan.products:
        stale = not all(map(os.path.exists, product.outputs))
        damaged = [path for path in product.outputs if _is_damaged(path)]
        if product.action == "gather" and (stale or damaged or _is_newer(product)):
            damaged += [path for path in product.inputs if _is_damaged(path)]
        for path in damaged:
            print(f"{path}: damaged, and will be recomputed", file=sys.stderr)
            made = [x for reader in plan.products if path in reader.inputs for x in reader.outputs]
            for file in (path, *made):
                Path(file).unlink(missing_ok=True)


def _is_newer(product: Product) -> bool:
    return os.path.getmtime(product.key_file) > os.path.getmtime(product.outputs[0])


def _is_damaged(path: str) -> bool:
    try:
        if path.endswith(".parquet") and os.path.exists(path):
            store.read(path)
    except DamagedError:
        return True
    return False
