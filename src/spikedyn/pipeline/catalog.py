"""The experiments, figures and claims that exist, found without importing a simulation or a plot.

A user's experiment with a fault is left out of every list here, and `broken` says why.
"""

import ast
import logging
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from spikedyn.kit import MissingError, PipelineError
from spikedyn.pipeline import config, imports, user_experiments
from spikedyn.utils.paths import PACKAGE, PUBLISHED, ROOT

LAUNCH_FOLDER = "SPIKEDYN_LAUNCH_FOLDER"
"""The variable that tells a job where the run was started, since ``--directory`` leaves it."""
DECORATORS = {
    "plot": ("figure", "table"),
    "claims": ("claim",),
    "controls": ("control",),
    "findings": ("finding",),
}
"""The decorators that declare something, by the module of an experiment that holds them."""
_FIXED_NAMES = ("claims", "controls", "crosscheck", "oracle", "report", "scorecard", "sweep")


@dataclass(frozen=True)
class Entry:
    """A decorated function of an experiment, with its decorator's name and arguments."""

    id: str
    experiment: str
    module: str
    kind: str
    options: dict[str, Any]
    docstring: str = ""

    @property
    def experiments(self) -> set[str]:
        """Its own experiment, and those whose results it reads."""
        uses = self.options.get("uses") or ()
        return {self.experiment, *(name.partition(".")[0] for name in uses)}

    def load(self) -> Any:
        """Import the function. A user's claim or finding that fails counts as not measured."""
        if self.kind not in ("claim", "finding") or is_built_in(self.experiment):
            return getattr(import_module(self.module), self.id)

        def measure(results: Any) -> Any:
            try:
                return getattr(import_module(self.module), self.id)(results)
            except MissingError:
                raise
            except Exception as error:
                problem = user_experiments.describe(f"{self.experiment}.{self.id}", error)
                logging.getLogger(__name__).warning("warning: %s", problem)
                raise MissingError(problem) from error

        measure.__doc__ = self.docstring
        return measure


def note_launch_folder() -> None:
    """Call this before Snakemake changes folder. A cluster's job keeps the value it is handed."""
    os.environ.setdefault(LAUNCH_FOLDER, str(Path.cwd()))


def user_folders() -> list[Path]:
    """Where a user's own modules and ``experiments`` may lie. They are put on the import path."""
    folders = [*dict.fromkeys([Path(os.environ.get(LAUNCH_FOLDER, "")).resolve(), Path.cwd()])]
    sys.path += [str(folder) for folder in folders if str(folder) not in sys.path]
    return folders


@cache
def _found() -> list[tuple[str, str]]:
    """The name and package of each experiment: ours first, then the user's, then installed ones."""
    roots = {PACKAGE: f"{PACKAGE.name}.", **dict.fromkeys(user_folders(), "")}
    packages = [
        prefix + ".".join(path.parent.relative_to(root).parts)
        for root, prefix in roots.items()
        for pattern in ("experiments/*/params.py", "experiments/*/*/params.py")
        for path in sorted(root.glob(pattern))
    ]
    named = [(package.rpartition(".")[2], package) for package in packages]
    return [*dict.fromkeys([*named, *((point.name, point.module) for point in imports.plugins())])]


@cache
def _packages() -> dict[str, str]:
    """Each experiment's package. Of two experiments with one name, the first keeps it."""
    return dict(reversed(_found()))


def is_built_in(experiment: str) -> bool:
    """Whether an experiment is part of spikedyn, and not the user's."""
    return _packages().get(experiment, "").startswith(f"{PACKAGE.name}.")


@cache
def broken() -> dict[str, str]:
    """Why each of the user's faulty experiments is left out. A fault in one of ours is raised.

    An experiment whose name belongs to something else is listed under its package's name.
    """
    ours = list(filter(is_built_in, _packages()))
    targets = _reserved_names() | {entry.id for e in ours for entry in _declared(e, "plot")}
    claims = {entry.id for name in ours for entry in _declared(name, "claims")}
    claims |= {row["id"] for row in user_experiments.claim_rows(PUBLISHED / "claims.csv")}
    faults = {}
    for name, package in _found():
        if package != _packages()[name] or (name in targets and name not in ours):
            faults[package] = f"{package}: the name {name} is taken; rename the experiment"
            if package.startswith(f"{PACKAGE.name}."):
                raise PipelineError(faults[package])
        elif name not in ours:
            try:
                _admit(name, targets, claims)
            except (Exception, SystemExit) as error:
                faults[name] = user_experiments.describe(name, error)
    return faults


def _admit(name: str, targets: set[str], claims: set[str]) -> None:
    """Raise if a user's experiment has a fault. Otherwise add its names to the two sets."""
    if not name.isidentifier() or not imports.locate(module_name(name, "params")):
        raise PipelineError("cannot be imported as an experiment; give it a Python name")
    imports.syntax(module_name(name, "simulate"))
    ids = {part: [entry.id for entry in _declared(name, part)] for part in DECORATORS}
    others = _packages().keys() - {name}
    for part, taken in (("plot", targets | others), ("claims", claims)):
        for place, new in enumerate(ids[part]):
            if new in taken or new in ids[part][:place]:
                raise PipelineError(f"{part}.py: the name {new} is taken; rename the function")
    claims |= user_experiments.check_claims(folder(name) / "claims.csv", ids["claims"], claims)
    targets.update(ids["plot"])


@cache
def _rule_files() -> str:
    return "".join(f.read_text("utf-8") for f in (ROOT / "Snakefile", *ROOT.glob("rules/*.smk")))


def rule_names() -> set[str]:
    """The names of the rules that are written out in the Snakefile and in rules/."""
    return set(re.findall(r"^rule (\w+):", _rule_files(), re.MULTILINE))


def _reserved_names() -> set[str]:
    """The settings, and the rules that are neither an experiment's nor a figure's."""
    own_rules = re.findall(
        r'^rule (\w+):\n(?:(?: .*)?\n)*? .*experiment\("\1"\)', _rule_files(), re.M
    )
    generated = [f"{kind}_{name}" for kind in ("controls", "draw") for name in _packages()]
    return {*rule_names() - {*own_rules}, *generated, *_FIXED_NAMES, *config.Settings.model_fields}


def taken_names() -> set[str]:
    """Every name that a new experiment, figure or claim may not have."""
    rows = [row["id"] for path in claim_files() for row in user_experiments.claim_rows(path)]
    return {*_reserved_names(), *_packages(), *rows, *(e.id for e in figures() + claims())}


def experiments() -> list[str]:
    """The experiments' names."""
    return sorted(
        name for name, package in _packages().items() if not broken().keys() & {name, package}
    )


def module_name(experiment: str, part: str) -> str:
    """The dotted name of an experiment's ``params``, ``simulate`` or other part."""
    if experiment not in _packages():
        raise MissingError(f"{experiment}: no such experiment here")
    return f"{_packages()[experiment]}.{part}"


def folder(experiment: str) -> Path:
    """Where an experiment's files are."""
    return Path(str(imports.locate(module_name(experiment, "params")))).parent


def is_on_request(experiment: str) -> bool:
    """Whether an experiment stays out of the default target: its ``params`` sets ``ON_REQUEST``."""
    return bool(getattr(load(experiment, "params"), "ON_REQUEST", False))


def claim_files() -> list[Path]:
    """The published table of claims, then those that experiments bring in their folders."""
    own = (folder(name) / "claims.csv" for name in experiments())
    return [PUBLISHED / "claims.csv", *filter(Path.exists, own)]


def load(experiment: str, part: str) -> ModuleType:
    """Import one part of an experiment."""
    return import_module(module_name(experiment, part))


def _declared(experiment: str, part: str) -> Iterator[Entry]:
    module = module_name(experiment, part)
    functions = [n for n in imports.syntax(module).body if isinstance(n, ast.FunctionDef)]
    for node, call in [(f, call) for f in functions for call in f.decorator_list]:
        kind = ast.unparse(getattr(call, "func", call)).rpartition(".")[2]  # kit.figure too
        if kind not in DECORATORS[part]:
            continue
        try:
            options = {str(k.arg): ast.literal_eval(k.value) for k in call.keywords}  # type: ignore[attr-defined]
        except (AttributeError, ValueError):
            raise PipelineError(
                f"{imports.locate(module)}, line {call.lineno}: write @{kind}() with brackets, "
                "and only literal arguments, since it is read and not run"
            ) from None
        needed = {"control": "steps", "finding": "number"}.get(kind)
        if needed and needed not in options:
            raise PipelineError(f"{module}.{node.name}: give @{kind}() the argument {needed}")
        yield Entry(node.name, experiment, module, kind, options, ast.get_docstring(node) or "")


@cache
def _entries(part: str) -> list[Entry]:
    found = [entry for name in experiments() for entry in _declared(name, part)]
    first: dict[str, Entry] = {}
    for entry in found if part in ("plot", "claims") else ():
        if first.setdefault(entry.id, entry) is not entry:
            both = f"{first[entry.id].module} and {entry.module}"
            raise PipelineError(f"{entry.id}: is defined in both {both}; rename one")
    return found


def figures() -> list[Entry]:
    """Every function decorated with ``@figure()`` or ``@table()``."""
    return _entries("plot")


def claims() -> list[Entry]:
    """Every function decorated with ``@claim()``."""
    return _entries("claims")


def controls() -> list[Entry]:
    """Every function decorated with ``@control()``."""
    return _entries("controls")


def findings() -> list[Entry]:
    """Every function decorated with ``@finding()``, by number."""
    return sorted(_entries("findings"), key=lambda entry: entry.options["number"])


def qualify(table: str, experiment: str) -> str:
    """``experiment/table``, for a table that `experiment` names."""
    return table if "/" in table else f"{experiment}/{table}"
