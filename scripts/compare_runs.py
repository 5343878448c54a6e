"""Fail unless two working folders hold equal results and plotted numbers at ``smoke``."""

import sys
from pathlib import Path

import pandas as pd


def outputs(folder: Path) -> set[Path]:
    patterns = ("results/smoke/*/*.parquet", "figures/smoke/*.csv")
    return {path.relative_to(folder) for pattern in patterns for path in folder.glob(pattern)}


def values(path: Path) -> pd.DataFrame:
    """The table without its timings, which no two runs share."""
    table = pd.read_csv(path) if path.suffix == ".csv" else pd.read_parquet(path)
    return table.drop(columns=table.filter(like="seconds").columns)


def main(first: Path, second: Path) -> None:
    files = outputs(first)
    if not files:
        sys.exit(f"error: {first} holds no results")
    if unpaired := files ^ outputs(second):
        sys.exit(f"error: only one run made {', '.join(sorted(map(str, unpaired)))}")
    for file in sorted(files):
        if not values(first / file).equals(values(second / file)):
            sys.exit(f"error: {file} differs between {first.name} and {second.name}")
    print(f"{second.name}: all {len(files)} tables equal those of {first.name}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
