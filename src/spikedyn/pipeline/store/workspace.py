"""The working folder, held against the plan: what is damaged, and what is stale."""

import os
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from spikedyn.pipeline import store
from spikedyn.pipeline.plan import Plan, Product, keys
from spikedyn.pipeline.store import receipts
from spikedyn.utils.files import atomic


def review(plan: Plan) -> tuple[list[Product], list[str]]:
    """The products that are not current, and the files that are damaged, which it names."""
    damaged = [
        path
        for run in plan.simulations
        if os.path.isdir(run.cache)
        for shard in range(run.shards)
        for path in run.shard_files(shard)
        if store.is_damaged(path)
    ]
    stale = []
    for product in plan.products:
        receipt = receipts.read(receipts.path(product.outputs))
        altered = receipts.changed(receipt["outputs"])
        damaged += altered
        if (
            altered
            or receipt["order"] != keys.key(product.order)
            or not all(map(os.path.exists, [product.key_file, *product.outputs]))
            or receipts.changed(receipt["sources"])
        ):
            stale.append(product)
    for path in damaged:
        print(f"{path}: damaged or edited, and will be recomputed", file=sys.stderr)
    return stale, damaged


def flag(stale: Iterable[Product], folder: Path = Path()) -> dict[str, str]:
    """Write these products' key files anew, under `folder`, and say where each went.

    Snakemake then sees a changed input, whichever target was asked for. The time is in the file
    because Snakemake passes over a newer input whose contents it has seen before.
    """
    places = {}
    for product in stale:
        places[product.key_file] = str(folder / product.key_file)
        with atomic(folder / product.key_file) as temporary:
            temporary.write_text(f"{product.key} {time.time_ns()}\n")
    return places


def prepare(plan: Plan) -> dict[str, str]:
    """Make the folder fit for a run, and return the stale products' key files as `flag` does.

    Damaged tables go at once. Other files stay until their job replaces them, since one may be a
    figure that its owner has edited.
    """
    stale, damaged = review(plan)
    for path in damaged:
        if path.endswith(".parquet") and store.is_damaged(path):
            os.remove(path)
    return flag(stale)
