"""What a plot or a claim may read: stored results and published numbers."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.errors import MissingError, StoreError
from spikedyn.pipeline.paths import PUBLISHED


def published_claims() -> pd.DataFrame:
    """The published results and their acceptance intervals, indexed by id."""
    return pd.read_csv(PUBLISHED / "claims.csv", index_col="id")


def published_curves(figure: str) -> pd.DataFrame:
    """The curves of a published figure, as ``series, x, y, y_low, y_high``."""
    return pd.read_csv(PUBLISHED / "curves" / f"{figure}.csv")


class Results:
    """Tables by name: ``results["trials"]``, or ``results["experiment/table"]`` for another's.

    It notes which tables are read, and the labels on a figure or a verdict follow from those.
    `tables` gives each one's path and the cache key that it must have, or "" for any.
    """

    def __init__(self, experiment: str, tables: Mapping[str, Sequence[str]]) -> None:
        self._experiment = experiment
        self._tables = tables
        self._read: dict[str, dict[str, Any]] = {}

    def __contains__(self, table: str) -> bool:
        return catalog.qualify(table, self._experiment) in self._tables

    def __getitem__(self, table: str) -> pd.DataFrame:
        name = catalog.qualify(table, self._experiment)
        if name not in self._tables:
            raise MissingError(f"{name} has not been computed")
        path, key = self._tables[name]
        rows, self._read[name] = store.read(path)
        if key and self._read[name]["cache_key"] != key:
            raise StoreError(
                f"{path}: computed with other settings or code; delete it and run again"
            )
        return rows.to_pandas()

    def metadata(self, table: str) -> dict[str, Any]:
        """The provenance of a table."""
        name = catalog.qualify(table, self._experiment)
        if name not in self._read:
            self[name]
        return self._read[name]

    def params(self, table: str) -> Any:
        """The parameters that a table was computed with, as its experiment's ``Params``."""
        metadata = self.metadata(table)
        return catalog.load(metadata["experiment"], "params").Params(**metadata["parameters"])

    @property
    def backends(self) -> list[str]:
        """The backends of the tables read so far."""
        return sorted({metadata["backend"] for metadata in self._read.values()})

    @property
    def seconds(self) -> float:
        """How long the steps behind the tables read so far took."""
        return sum({m["cache_key"]: m["wall_seconds"] for m in self._read.values()}.values())

    def shortfall(self, needs: str) -> str:
        """Why the tables read so far are not of the run that `needs` names; empty if they are."""
        departures = self.departures("full")
        if departures and needs != "full":
            departures = self.departures("standard")
        return f"reduced or altered run: {', '.join(departures)}" if departures else ""

    def departures(self, scale: str) -> list[str]:
        """How the tables read so far differ from what `scale` prescribes."""
        return sorted(
            {d for metadata in self._read.values() for d in metadata["departures"][scale]}
        )
