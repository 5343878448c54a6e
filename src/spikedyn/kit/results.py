"""What a plot or a claim may read: stored results and published numbers."""

from abc import ABC, abstractmethod
from typing import Any

import pandas as pd

from spikedyn.utils.paths import PUBLISHED


def published_claims() -> pd.DataFrame:
    """The published results and their acceptance intervals, indexed by id."""
    return pd.read_csv(PUBLISHED / "claims.csv", index_col="id")


def published_curves(figure: str) -> pd.DataFrame:
    """The curves of a published figure, as ``series, x, y, y_low, y_high``."""
    return pd.read_csv(PUBLISHED / "curves" / f"{figure}.csv")


def published_table(name: str) -> pd.DataFrame:
    """Another file of published numbers, such as ``fig_7_2_trials``."""
    return pd.read_csv(PUBLISHED / f"{name}.csv")


class Results(ABC):
    """Tables by name: ``results["trials"]``, or ``results["experiment/table"]`` for another's.

    It notes which tables are read, and the labels on a figure or a verdict follow from those.
    """

    def __init__(self) -> None:
        self._read: dict[str, dict[str, Any]] = {}

    @abstractmethod
    def __contains__(self, table: str) -> bool:
        """Whether the table has been computed."""

    @abstractmethod
    def __getitem__(self, table: str) -> pd.DataFrame:
        """The table's rows, or a `MissingError`."""

    @abstractmethod
    def metadata(self, table: str) -> dict[str, Any]:
        """The provenance of a table."""

    @abstractmethod
    def params(self, table: str) -> Any:
        """The parameters that a table was computed with, as its experiment's ``Params``."""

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
        if not self.departures("full"):
            return ""
        if self.departures("standard"):
            return "This is a reduced or altered run, with other parameters than the published."
        if needs == "full":
            return "This is a reduced run, and only the full scale can decide."
        return ""

    def departures(self, scale: str) -> list[str]:
        """How the tables read so far differ from what `scale` prescribes."""
        return sorted(
            {d for metadata in self._read.values() for d in metadata["departures"][scale]}
        )
