"""The experiments and figures that exist, found without importing a simulation or a plot."""

import ast
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline import imports
from spikedyn.utils.paths import PACKAGE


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


@cache
def _packages() -> dict[str, str]:
    """Each experiment's package, whether its folder is in a chapter's or beside them."""
    found: dict[str, str] = {}
    for pattern in ("experiments/*/params.py", "experiments/*/*/params.py"):
        for path in PACKAGE.glob(pattern):
            name, package = (
                path.parent.name,
                ".".join(path.parent.relative_to(PACKAGE.parent).parts),
            )
            if found.setdefault(name, package) != package:
                raise PipelineError(f"{found[name]} and {package} have one name; rename one")
    return found


def experiments() -> list[str]:
    """The experiments' names."""
    return sorted(_packages())


def module_name(experiment: str, part: str) -> str:
    """The dotted name of an experiment's ``params``, ``simulate`` or other part."""
    return f"{_packages()[experiment]}.{part}"


def load(experiment: str, part: str) -> ModuleType:
    """Import one part of an experiment."""
    return import_module(module_name(experiment, part))


def _last_name(decorator: ast.expr) -> str:
    """``figure``, for ``kit.figure`` too."""
    return ast.unparse(decorator).rpartition(".")[2]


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


def findings() -> list[Entry]:
    """Every function decorated with ``@finding()``, by number."""
    return sorted(_entries("findings", ("finding",)), key=lambda entry: entry.options["number"])


def qualify(table: str, experiment: str) -> str:
    """``experiment/table``, for a table that `experiment` names."""
    return table if "/" in table else f"{experiment}/{table}"
