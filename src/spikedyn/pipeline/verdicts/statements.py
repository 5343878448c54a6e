"""The sources' statements, and what a reader needs to know about each claim.

All of it is read from ``data/published``: statements.yaml, labels.csv and turned.csv.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd
import yaml

from spikedyn.utils.paths import PUBLISHED

SOURCES = {
    "thesis": "The thesis (Voelker 2019)",
    "comsa": "Comsa et al. (2019)",
    "mayor": "Mayor and Gerstner (2005)",
}


@dataclass(frozen=True)
class Statement:
    """One conclusion of a source. The top of statements.yaml explains the fields."""

    id: str
    source: str
    section: str
    statement: str
    result: str = ""
    untested: str = ""
    tests: Sequence[str] = ()
    related: Sequence[str] = ()
    equal_terms: Mapping[str, Any] | None = None

    @property
    def claims(self) -> list[str]:
        return [*self.tests, *self.related]


@dataclass(frozen=True)
class Rematch:
    """The matches of ``fair_comparison`` that repeat a statement's comparison."""

    pairs: Sequence[Sequence[str]]
    tasks: Sequence[str]
    measure: str = "nrmse"
    caveat: str = ""


@dataclass(frozen=True)
class Correction:
    """What one finding means for a statement."""

    number: int
    of: str
    consequence: str
    against: str = ""


@cache
def _file() -> dict[str, dict]:
    return yaml.safe_load((PUBLISHED / "statements.yaml").read_bytes())


def statements() -> list[Statement]:
    """Every statement, in the order of its source."""
    return [Statement(name, **fields) for name, fields in _file()["statements"].items()]


def corrections() -> list[Correction]:
    """The findings, those that change a source's conclusions most coming first."""
    return [Correction(number, **fields) for number, fields in _file()["corrections"].items()]


def described(claims: pd.DataFrame) -> pd.DataFrame:
    """The rows of a claims.csv, each with its label, unit, source and statement.

    A user's own claim is labelled by its statistic, and has no source or statement.
    """
    homes = [(claim, s.source, s.id) for s in statements() for claim in s.claims]
    claims = claims.join(pd.read_csv(PUBLISHED / "labels.csv", index_col="id"))
    claims = claims.join(pd.DataFrame(homes, columns=["id", "source", "statement"]).set_index("id"))
    return claims.fillna({"label": claims.statistic, "unit": "", "source": "", "statement": ""})


@cache
def turned() -> pd.DataFrame:
    """The claims whose verdict changed after we had first measured them, indexed by id.

    `our_choice` is true if the change was one that the source leaves open, or was in our own speed.
    """
    return pd.read_csv(PUBLISHED / "turned.csv", index_col="id")
