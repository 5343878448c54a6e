"""Give every published claim its verdict."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from spikedyn.pipeline import catalog, console, store
from spikedyn.pipeline.claims import Measurement, judge
from spikedyn.pipeline.errors import PipelineError
from spikedyn.pipeline.results import Results, published_claims
from spikedyn.pipeline.stats import Estimate


def verdicts(tables: Mapping[str, Sequence[str]], owners: Mapping[str, str]) -> pd.DataFrame:
    """A row per published claim; `owners` gives the experiment that measures each, by id."""
    published = published_claims()
    if unknown := set(owners) - set(published.index):
        raise PipelineError(f"claims {sorted(unknown)} are not in data/published/claims.csv")
    rows = []
    for row in published.itertuples():
        results = Results(owners.get(row.Index, ""), tables)
        if row.Index in owners:
            measured = getattr(catalog.load(owners[row.Index], "claims"), row.Index)(results)
        else:
            measured = Measurement(None, note=f"no experiment measures {row.figure}")
        if isinstance(measured, Estimate):
            measured = Measurement(measured)
        value, low, high, n = measured.estimate or Estimate(np.nan, n=0)
        verdict, note = judge(row, measured, results)
        rows.append(
            {
                "id": row.Index,
                "published": row.published,
                "accept_low": row.accept_low,
                "accept_high": row.accept_high,
                "measured": float(value),
                "ci_low": float(low),
                "ci_high": float(high),
                "n": int(n),
                "backend": "+".join(results.backends),
                "verdict": verdict,
                "note": note,
            }
        )
    return pd.DataFrame(rows)


def run(order: dict[str, Any]) -> None:
    frame = verdicts(order["tables"], {entry.id: entry.experiment for entry in catalog.claims()})
    metadata = {
        "cache_key": order["stamp"].rpartition(".")[2],
        "git_commit": store.git_commit(),
        "sources": {table: key for table, (_, key) in order["tables"].items()},
    }
    store.write(order["path"], pa.Table.from_pandas(frame, preserve_index=False), metadata)
    print(frame.to_string(index=False), flush=True)
    counts = ", ".join(f"{n} {verdict}" for verdict, n in frame.verdict.value_counts().items())
    console.announce(f"{order['path']}: {counts}")
