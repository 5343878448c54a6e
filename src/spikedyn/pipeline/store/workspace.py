"""Comparing the working folder with the plan, to find the files that are damaged or stale."""

import os
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from spikedyn.kit import StoreError
from spikedyn.pipeline import store
from spikedyn.pipeline.plan import Plan, Product, keys
from spikedyn.pipeline.store import receipts, replaced
from spikedyn.utils.files import atomic


def review(plan: Plan) -> tuple[list[Product], list[str]]:
    """The products that are out of date, and the damaged files. It prints the latter's names."""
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

    Damaged tables are deleted at once, and other files stay until their job replaces them.
    """
    stale, damaged = review(plan)
    for product in stale:
        for path in _irreplaceable(product):
            replaced.keep(path)
    for path in damaged:
        if path.endswith(".parquet") and store.is_damaged(path):
            os.remove(path)
    return flag(stale)


def _irreplaceable(product: Product) -> list[str]:
    """The files in a stale product's places that running it again would not bring back.

    These are files that the user wrote or edited, and those of a sweep over other values.
    """
    written = receipts.read(receipts.path(product.outputs))["outputs"]
    if product.action == "sweep" and _had_other_values(product):
        written = {}
    present = receipts.digests(product.outputs)
    return [path for path, digest in present.items() if written.get(path) != digest]


def _had_other_values(sweep: Product) -> bool:
    try:
        before = store.read(sweep.outputs[0])[1].get("points", [])
    except StoreError:
        return False
    return [p["values"] for p in before] != [p["values"] for p in sweep.arguments["points"]]
