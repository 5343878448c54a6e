"""The rules that have one job, which turns stored results into tables, figures or verdicts.

Each such rule has a key file among its inputs. `workspace.flag` rewrites that file when the rule's
outputs are out of date. Snakemake then sees a changed input, whichever target was asked for.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from spikedyn.pipeline import catalog, imports
from spikedyn.pipeline.plan import keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.utils.files import recall
from spikedyn.utils.paths import PUBLISHED

_LIBRARIES = ("matplotlib", "pandas", "seaborn")  # they can change a figure, but no simulation


@dataclass(frozen=True)
class SingleJob:
    """One such rule. Its job runs the module `action` of `jobs`, with the `arguments`."""

    name: str
    action: str
    scale: str
    key: str
    sources: list[str]
    outputs: list[str]
    arguments: dict[str, Any]

    @property
    def rule(self) -> str:
        """The rule's name. A figure that is named after its experiment gets ``draw_`` in front."""
        return f"draw_{self.name}" if self.name in catalog.experiments() else self.name

    @property
    def key_file(self) -> str:
        return str(Path("results", self.scale, ".keys", self.name))

    @property
    def log(self) -> str:
        return str(Path("logs", self.scale, self.name))

    @property
    def spec(self) -> str:
        """All that the job needs to know, as JSON."""
        return json.dumps({"key": self.key, **self.arguments})

    def is_drawn(self, directory: Path) -> bool:
        """Whether a figure's files are all there, and of the current key."""
        paths = [directory / path for path in self.outputs]
        key = recall(paths[-1], lambda about: json.load(about)["key"])
        return all(map(Path.exists, paths)) and key == self.key


def reader_key(action: str, entries: Iterable[catalog.Entry], *parts: Any) -> str:
    """The key of a job that reads results through the functions of `entries`."""
    modules = {f"spikedyn.pipeline.jobs.{action}", *(entry.module for entry in entries)}
    libraries = {name: keys.version(name) for name in _LIBRARIES} | keys.versions(*sorted(modules))
    code = imports.digests(*modules), libraries, keys.surroundings(libraries)
    return keys.key(*code, _published_digests(), *parts)


def from_shards(runs: Iterable[Run]) -> tuple[dict[str, Any], list[str]]:
    """The runs' tables as `ShardResults` takes them, and their files. These need no gathering."""
    tables = {
        table: {"shards": run.shards_of(table), "metadata": run.metadata}
        for run in runs
        for table in run.tables
    }
    return tables, [path for table in tables.values() for path in table["shards"]]


@cache
def _published_digests() -> list[str]:
    paths = {*PUBLISHED.rglob("*.csv"), *catalog.claim_files()}
    return sorted(keys.file_digest(path) for path in paths)
