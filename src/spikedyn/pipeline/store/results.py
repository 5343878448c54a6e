"""Reading the results that lie in a folder, whichever run left them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from spikedyn.kit import MissingError, StoreError, results
from spikedyn.pipeline import catalog, store


class Results(results.Results):
    """An experiment's view of stored tables.

    `tables` gives each one's path and the cache key that it must have, or "" for any.
    """

    def __init__(self, experiment: str, tables: Mapping[str, Any]) -> None:
        super().__init__()
        self._experiment = experiment
        self._tables = tables

    def __contains__(self, table: str) -> bool:
        return catalog.qualify(table, self._experiment) in self._tables

    def __getitem__(self, table: str) -> pd.DataFrame:
        name = catalog.qualify(table, self._experiment)
        if name not in self._tables:
            raise MissingError(f"{name} has not been computed")
        rows, self._read[name] = self.open(name)
        return rows.to_pandas()

    def open(self, name: str) -> tuple[pa.Table, dict[str, Any]]:
        """The rows and the metadata of ``experiment/table``."""
        path, key = self._tables[name]
        rows, metadata = store.read(path)
        if key and metadata["cache_key"] != key:
            raise StoreError(
                f"{path}: computed with other settings or code; delete it and run again"
            )
        return rows, metadata

    @property
    def tables_read(self) -> dict[str, dict[str, Any]]:
        """The metadata of each table that has been read so far."""
        return dict(self._read)

    def metadata(self, table: str) -> dict[str, Any]:
        name = catalog.qualify(table, self._experiment)
        if name not in self._read:
            self[name]
        return self._read[name]

    def params(self, table: str) -> Any:
        metadata = self.metadata(table)
        return catalog.load(metadata["experiment"], "params").Params(**metadata["parameters"])


class ShardResults(Results):
    """Results read from the cache. `tables` gives each one's ``shards`` and ``metadata``."""

    def open(self, name: str) -> tuple[pa.Table, dict[str, Any]]:
        rows, metadata = store.join(self._tables[name]["shards"])
        return rows, metadata | self._tables[name]["metadata"]


def label(scale: str, variant: str | None) -> str:
    """The name of a run's folders."""
    return f"{scale}-{variant}" if variant else scale


def tables(scale: str, directory: str | Path = ".") -> dict[str, tuple[str, str]]:
    """Every stored table of a scale, in the form that `Results` takes."""
    paths = sorted(Path(directory, "results", scale).glob("*/*.parquet"))
    return {f"{path.parent.name}/{path.stem}": (str(path), "") for path in paths}


def load(
    experiment: str,
    table: str | None = None,
    *,
    scale: str = "standard",
    directory: str | Path = ".",
    variant: str | None = None,
) -> pd.DataFrame:
    """A stored result, with its provenance in ``attrs``.

    Parameters
    ----------
    experiment : str
        The experiment's name, or ``scorecard``, ``claims``, ``findings`` or ``controls``.
    table : str, optional
        By default ``trials``, or the only one.
    scale : {'standard', 'smoke', 'full'}, optional
    directory : path, optional
        Where the pipeline ran.
    variant : str, optional
        The name that the run was given, if it is not the published one.
    """
    scale = label(scale, variant)
    folder = Path(directory, "results", scale)
    path = folder / f"{experiment}.parquet"
    if table or not path.exists():
        names = sorted(path.stem for path in (folder / experiment).glob("*.parquet"))
        if not names:
            known = ", ".join(sorted({name.partition("/")[0] for name in tables(scale, directory)}))
            remedy = (
                f"there are results of {known}" if known else "compute them with `spikedyn run`"
            )
            raise MissingError(f"{folder / experiment}: no results; {remedy}")
        table = table or (names[0] if len(names) == 1 else "trials")
        if table not in names:
            raise MissingError(
                f"{experiment} has no table {table!r}; name one of {', '.join(names)}"
            )
        path = folder / experiment / f"{table}.parquet"
    rows, metadata = store.read(path)
    frame = rows.to_pandas()
    frame.attrs = metadata
    return frame
