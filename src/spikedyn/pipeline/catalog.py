"""The experiments and figures that exist, found without importing a simulation or a plot."""

import ast
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from spikedyn.kit import MissingError, PipelineError
from spikedyn.pipeline import imports
from spikedyn.utils.paths import PACKAGE, PUBLISHED


@dataclass(frozen=True)
class Entry:
    """A decorated function of an experiment, with its decorator's name and arguments."""

    id: str
    experiment: str
    module: str
    kind: str
    options: dict[str, Any]

    def load(self) -> Any:
        """Import the function."""
        return getattr(import_module(self.module), self.id)


LAUNCH_FOLDER = "SPIKEDYN_LAUNCH_FOLDER"
"""The variable that tells a job where the run was started, which ``--directory`` leaves."""


def note_launch_folder() -> None:
    """Call before Snakemake changes folder. A cluster's job keeps the one that it is handed."""
    os.environ.setdefault(LAUNCH_FOLDER, str(Path.cwd()))


def user_folders() -> list[Path]:
    """Where a user's own modules and ``experiments`` may lie. They are put on the import path."""
    folders = [*dict.fromkeys([Path(os.environ.get(LAUNCH_FOLDER, "")).resolve(), Path.cwd()])]
    sys.path += [str(folder) for folder in folders if str(folder) not in sys.path]
    return folders


@cache
def _packages() -> dict[str, str]:
    """Each experiment's package: ours, those of the user's folders, and installed ones."""
    roots = {PACKAGE: f"{PACKAGE.name}.", **dict.fromkeys(user_folders(), "")}
    packages = [
        prefix + ".".join(path.parent.relative_to(root).parts)
        for root, prefix in roots.items()
        for pattern in ("experiments/*/params.py", "experiments/*/*/params.py")
        for path in root.glob(pattern)
    ]
    named = [(package.rpartition(".")[2], package) for package in packages]
    named += [(point.name, point.module) for point in imports.plugins()]
    found: dict[str, str] = {}
    for name, package in named:
        if not name.isidentifier() or not imports.locate(f"{package}.params"):
            raise PipelineError(f"{package}: cannot be imported as an experiment; rename it")
        if found.setdefault(name, package) != package:
            raise PipelineError(f"{found[name]} and {package} have one name; rename one")
    return found


def experiments() -> list[str]:
    """The experiments' names."""
    return sorted(_packages())


def module_name(experiment: str, part: str) -> str:
    """The dotted name of an experiment's ``params``, ``simulate`` or other part."""
    if experiment not in _packages():
        raise MissingError(f"{experiment}: no such experiment here")
    return f"{_packages()[experiment]}.{part}"


def folder(experiment: str) -> Path:
    """Where an experiment's files are."""
    return Path(str(imports.locate(module_name(experiment, "params")))).parent


def claim_files() -> list[Path]:
    """The published table of claims, then those that experiments bring in their folders."""
    own = (folder(name) / "claims.csv" for name in experiments())
    return [PUBLISHED / "claims.csv", *filter(Path.exists, own)]


def load(experiment: str, part: str) -> ModuleType:
    """Import one part of an experiment."""
    return import_module(module_name(experiment, part))


def _declared(experiment: str, part: str, kinds: tuple[str, ...]) -> Iterator[Entry]:
    module = module_name(experiment, part)
    for node in imports.syntax(module).body:
        for call in node.decorator_list if isinstance(node, ast.FunctionDef) else ():
            kind = ast.unparse(getattr(call, "func", call)).rpartition(".")[2]  # kit.figure too
            if kind not in kinds:
                continue
            try:
                options = {str(k.arg): ast.literal_eval(k.value) for k in call.keywords}  # type: ignore[attr-defined]
            except (AttributeError, ValueError):
                raise PipelineError(
                    f"{imports.locate(module)}, line {call.lineno}: write @{kind}() with brackets, "
                    "and only literal arguments, since it is read and not run"
                ) from None
            yield Entry(node.name, experiment, module, kind, options)  # type: ignore[attr-defined]


@cache
def _entries(part: str, kinds: tuple[str, ...]) -> list[Entry]:
    found = [entry for name in experiments() for entry in _declared(name, part, kinds)]
    first: dict[str, Entry] = {}
    for entry in found if part in ("plot", "claims") else ():
        if first.setdefault(entry.id, entry) is not entry:
            both = f"{first[entry.id].module} and {entry.module}"
            raise PipelineError(f"{entry.id}: is defined in both {both}; rename one")
    return found


def figures() -> list[Entry]:
    """Every function decorated with ``@figure()`` or ``@table()``."""
    return _entries("plot", ("figure", "table"))


def claims() -> list[Entry]:
    """Every function decorated with ``@claim()``."""
    return _entries("claims", ("claim",))


def controls() -> list[Entry]:
    """Every function decorated with ``@control()``."""
    return _entries("controls", ("control",))


def findings() -> list[Entry]:
    """Every function decorated with ``@finding()``, by number."""
    return sorted(_entries("findings", ("finding",)), key=lambda entry: entry.options["number"])


def qualify(table: str, experiment: str) -> str:
    """``experiment/table``, for a table that `experiment` names."""
    return table if "/" in table else f"{experiment}/{table}"
