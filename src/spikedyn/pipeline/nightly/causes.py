"""What a run was made with, and which of its results each ingredient can reach."""

import platform
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from spikedyn.kit import StoreError
from spikedyn.pipeline import catalog, imports, store
from spikedyn.pipeline.plan import Plan, keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.utils.paths import PUBLISHED

KINDS = "code", "parameters", "packages", "processor", "data"
Ingredients = dict[tuple[str, str], str]
"""Values by their kind and name."""
Record = dict[str, dict[str, str]]
"""The same by kind, and then by name. It holds no path."""
Result = tuple[str, str]
"""``claim`` or ``figure``, and an id."""

_DRAWING = "matplotlib", "pandas", "seaborn"
_DIGITS = 12  # of a hash
_FILES = ": data files found"


class Cause(NamedTuple):
    """An ingredient that changed, and the results that it can reach. None stands for absent."""

    kind: str
    name: str
    old: str | None
    new: str | None
    moved: list[Result]
    unmoved: int


class Recipe:
    """The ingredients of every claim and figure of the run in a folder.

    Parameters, packages and the processor are read from the stored results where there are any.
    The code and the data files are those that lie here now.
    """

    def __init__(self, plan: Plan, directory: Path) -> None:
        steps = {run.name: _of_step(run, directory) for run in plan.runs}
        figures = {figure.name for figure in plan.figures}
        entries = {("claim", e.id): e for e in catalog.claims()}
        entries |= {("figure", e.id): e for e in catalog.figures() if e.id in figures}
        parts, self.reads = [*steps.values()], {}
        for result, entry in entries.items():
            names = {needed.name for run in plan.runs_for([entry]) for needed in run.lineage}
            reader = _of_reader("claims" if result[0] == "claim" else "draw", entry.module)
            self.reads[result] = set(reader).union(*(steps.get(name, ()) for name in names))
            parts.append(reader)
        parts.append(_ingredients(code=_code(*{entry.module for entry in catalog.controls()})))
        values: dict[tuple[str, str], set[str]] = {}
        for key, value in (item for part in parts for item in part.items()):
            values.setdefault(key, set()).add(value)
        self.record: Record = {kind: {} for kind in KINDS}
        for (kind, name), found in sorted(values.items()):
            self.record[kind][name] = " and ".join(sorted(found))

    def causes(self, old: Mapping[str, Any], moved: Collection[Result]) -> list[Cause]:
        """What differs from an `old` record, led by what best fits the results that `moved`.

        The fit is best for an ingredient that reaches all of those results and no others.
        """
        found = []
        for kind, new in self.record.items():
            for name in sorted({*old[kind], *new}):
                if old[kind].get(name) != new.get(name):
                    reached = [
                        result
                        for result, read in self.reads.items()
                        if kind == "processor" or (kind, name) in read
                    ]
                    hit = [result for result in reached if result in moved]
                    values = old[kind].get(name), new.get(name)
                    found.append(Cause(kind, name, *values, hit, len(reached) - len(hit)))
        return sorted(found, key=lambda c: -len(c.moved) / (len(moved) + c.unmoved or 1))

    def has_other_downloads(self, old: Mapping[str, Any], figure: str) -> bool:
        """Whether one of two runs lacked data files that the other had for this figure."""
        names = [name for _, name in self.reads["figure", figure] if name.endswith(_FILES)]
        return any(old["data"].get(name) != self.record["data"][name] for name in names)


def _of_step(run: Run, directory: Path) -> Ingredients:
    made: dict[str, Any] = {"seed": run.settings.seed, "backend": run.backend, **run.metadata}
    made |= {"packages": keys.versions(*run.modules), "processor": store.processor()}
    with suppress(StoreError):
        made |= store.read(directory / run.outputs[0])[1]
    step = f"{run.experiment}.{run.step.name}"
    parameters = {
        f"{run.experiment}.{name}": value
        for name, value in keys.flatten(made["parameters"], run.step.ignores).items()
        if not name.endswith("_dir")
    }
    files = sorted(Path(path).name.removesuffix(".gz") for path in run.step.files)
    takes_files = any(name.endswith("_dir") for name in made["parameters"])
    return _ingredients(
        code=_code(*run.modules),
        parameters=parameters | {"seed": made["seed"], f"{step}: backend": made["backend"]},
        packages=made["packages"] | {"Python": platform.python_version()},
        processor=made["processor"],
        data={step + _FILES: ", ".join(files) or "none"} if files or takes_files else {},
    )


@cache
def _of_reader(job: str, module: str) -> Ingredients:
    modules = f"spikedyn.pipeline.jobs.{job}", module
    published = [path for path in PUBLISHED.rglob("*.*") if path.suffix in (".csv", ".yaml")]
    return _ingredients(
        code=_code(*modules),
        packages={name: keys.version(name) for name in _DRAWING},
        data={
            path.relative_to(PUBLISHED.parent).as_posix(): keys.file_digest(path)[:_DIGITS]
            for path in published
        },
    )


def _code(*modules: str) -> dict[str, str]:
    return {name: digest[:_DIGITS] for name, digest in imports.digests(*modules).items()}


def _ingredients(**kinds: Mapping[str, Any]) -> Ingredients:
    return {(kind, name): str(v) for kind, values in kinds.items() for name, v in values.items()}
