"""Tabulate two libraries' answers to the cases."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd


def compare(theirs: Mapping[str, Any], ours: Mapping[str, Any]) -> pd.DataFrame:
    """A row per case. Of an array, it shows the element at which the two differ most."""
    rows = []
    for name in {**theirs, **ours}:
        a, b = (
            np.array(side.get(name, {}).get("values", []), dtype=float) for side in (theirs, ours)
        )
        tolerance = (ours.get(name) or theirs[name])["tolerance"]
        row = {
            "case": name,
            "size": a.size,
            "nengolib": np.nan,
            "spikedyn": np.nan,
            "difference": np.nan,
        }
        if a.size == b.size > 0:
            worst = abs(a - b).argmax()
            row |= {
                "nengolib": a[worst],
                "spikedyn": b[worst],
                "difference": abs(a - b)[worst] / abs(a).max(),
            }
        rows.append({**row, "tolerance": tolerance, "agrees": bool(row["difference"] <= tolerance)})
    return pd.DataFrame(rows)
