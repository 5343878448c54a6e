"""Compare the tables of two working folders, and list each one that differs and by how much.

A column's difference is its largest absolute change, as a share of its largest magnitude in either
run. Timings are left out. The exit status is 1 if a table differs by more than the tolerance, or if
a table or a column of the first run is missing from the second.
"""

import argparse
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

SINGLE_PRECISION = 1e-5  # the least tolerance for float32 columns, unless the tolerance is 0


def tables(folder: Path, scale: str) -> set[Path]:
    """The results and plotted numbers of a run, as paths from its folder."""
    patterns = (f"results/{scale}/*/*.parquet", f"figures/{scale}/*.csv")
    return {path.relative_to(folder) for pattern in patterns for path in folder.glob(pattern)}


def read(path: Path, ignore: str) -> pd.DataFrame:
    """A table without the columns whose names match `ignore`."""
    table = pd.read_csv(path, low_memory=False) if path.suffix == ".csv" else pd.read_parquet(path)
    return table[[name for name in table if not re.search(ignore, name)]]


def column_difference(first: pd.Series, second: pd.Series, tolerance: float) -> str:
    """How two columns of equal length differ; empty if they agree within the tolerance."""
    if first.equals(second):
        return ""
    if not {first.dtype.kind, second.dtype.kind} <= set("iuf"):
        changed = (first.astype(str) != second.astype(str)) & ~(first.isna() & second.isna())
        return f"{changed.sum()} of {len(first)} rows" if changed.any() else ""
    if first.dtype.kind in "iu" and second.dtype.kind in "iu":
        changed = first != second  # seeds have more digits than a float
        return f"{changed.sum()} of {len(first)} rows" if changed.any() else ""
    if tolerance and np.float32 in (first.dtype, second.dtype):
        tolerance = max(tolerance, SINGLE_PRECISION)
    a, b = first.to_numpy(float), second.to_numpy(float)
    finite = np.isfinite(a) & np.isfinite(b)
    if not np.array_equal(a[~finite], b[~finite], equal_nan=True):
        return "NaN or infinity in different rows"
    a, b = a[finite], b[finite]
    size = max(np.abs(a).max(initial=0), np.abs(b).max(initial=0))
    changed = np.abs(a - b) > tolerance * size
    if not changed.any():
        return ""
    return (
        f"by {np.abs(a - b).max() / size:.1e} in {changed.sum()} of {len(first)} rows "
        f"(mean {a.mean():.6g}, then {b.mean():.6g})"
    )


def differences(first: pd.DataFrame, second: pd.DataFrame, tolerance: float) -> list[str]:
    """A line for each way in which the second table fails to repeat the first."""
    if len(first) != len(second):
        return [f"{len(first)} rows, then {len(second)}"]
    found = {
        name: column_difference(first[name], second[name], tolerance) if name in second else "gone"
        for name in first
    }
    return [f"{name}: {how}" for name, how in found.items() if how]


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=Path)
    parser.add_argument("second", type=Path)
    parser.add_argument("--scale", default="smoke", help="or SCALE-VARIANT; default: smoke")
    parser.add_argument("--tolerance", type=float, default=0, help="1e-9 allows for rounding")
    parser.add_argument("--only", default="", help="a regular expression for the tables' paths")
    parser.add_argument("--ignore", default="seconds", help="the same, for columns to leave out")
    args = parser.parse_args(words)
    first, second = (
        {path for path in tables(folder, args.scale) if re.search(args.only, str(path))}
        for folder in (args.first, args.second)
    )
    if not first:
        parser.error(f"{args.first} holds no such tables at {args.scale}")
    identical, failed = 0, len(first - second)
    for path in sorted(first & second):
        before, after = (read(folder / path, args.ignore) for folder in (args.first, args.second))
        if found := differences(before, after, args.tolerance):
            print(f"differs  {path}", *found, sep="\n    ")
        if added := [name for name in after if name not in before]:
            print(f"new      {path}: columns {', '.join(added)}")
        failed += bool(found)
        identical += not differences(before, after, 0)
    for label, paths in (("missing", first - second), ("new", second - first)):
        for path in sorted(paths):
            print(f"{label:<8} {path}")
    print(
        f"Of {len(first)} tables, {identical} are identical, {len(first) - identical - failed} "
        f"agree within {args.tolerance:g}, and {failed} differ or are missing."
    )
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
