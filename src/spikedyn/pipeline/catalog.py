"""The experiments and figures that exist, found without importing a simulation or a plot."""

import ast
import os
import sys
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


def _last_name(decorator: ast.expr) -> str:
    """``figure``, for ``kit.figure`` too."""
    return ast.unparse(decorator).rpartition(".")[2]


@cache
def _entries(part: str, kinds: tuple[str, ...]) -> list[Entry]:
    found = []
    for experiment in experiments():
        module = module_name(experiment, part)
        for node in imports.syntax(module).body:
            if not isinstance(node, ast.FunctionDef):
                continue
            for call in node.decorator_list:
                if isinstance(call, ast.Call) and (kind := _last_name(call.func)) in kinds:
                    options = {str(k.arg): ast.literal_eval(k.value) for k in call.keywords}
                    found.append(Entry(node.name, experiment, module, kind, options))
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
