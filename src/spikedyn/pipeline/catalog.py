"""The experiments and figures that exist, found without importing a simulation or a plot."""

import ast
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from spikedyn.pipeline import sources
from spikedyn.pipeline.paths import PACKAGE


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


def experiments() -> list[str]:
    """The experiments' names."""
    return sorted(path.parent.name for path in PACKAGE.glob("experiments/*/params.py"))


def module_name(experiment: str, part: str) -> str:
    """The dotted name of an experiment's ``params``, ``simulate`` or other part."""
    return f"spikedyn.experiments.{experiment}.{part}"


def load(experiment: str, part: str) -> ModuleType:
    """Import one part of an experiment."""
    return import_module(module_name(experiment, part))


def _entries(part: str, kinds: tuple[str, ...]) -> list[Entry]:
    found = []
    for experiment in experiments():
        module = module_name(experiment, part)
        for node in sources.syntax(module).body:
            if not isinstance(node, ast.FunctionDef):
                continue
            for call in node.decorator_list:
                if isinstance(call, ast.Call) and (kind := ast.unparse(call.func)) in kinds:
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
