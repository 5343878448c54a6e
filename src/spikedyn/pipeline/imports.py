"""Finding the code that a module depends on, by reading its source without importing it."""

import ast
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from importlib.util import find_spec, resolve_name
from pathlib import Path

from spikedyn._moved import homes
from spikedyn.kit import PipelineError
from spikedyn.pipeline import fingerprints
from spikedyn.utils.paths import PACKAGE

_LIBRARIES = ("site-packages", "dist-packages")


@cache
def plugins() -> list[EntryPoint]:
    """The experiments that installed packages offer."""
    return list(entry_points(group="spikedyn.experiments"))


@cache
def _roots(top: str) -> list[Path]:
    """The folders that hold a top-level name, if it is ours or the user's own."""
    if top == PACKAGE.name:
        return [PACKAGE.parent]
    spec = None if top in sys.stdlib_module_names else find_spec(top)
    places = spec and (spec.submodule_search_locations or [spec.origin or ""])
    roots = [Path(place).resolve().parent for place in places or ()]
    if any(point.module.partition(".")[0] == top for point in plugins()):
        return roots
    return [root for root in roots if root.name not in _LIBRARIES]


def is_users(file: str) -> bool:
    """Whether a source file is the user's own: neither ours, nor Python's, nor a library's."""
    others = (str(PACKAGE), sysconfig.get_path("stdlib"), "<")
    return not file.startswith(others) and not {*_LIBRARIES} & {*Path(file).parts}


@cache
def locate(module: str) -> Path | None:
    """The file of a module of ours or of the user's; None for an installed library's."""
    parts = module.split(".")
    bases = [root.joinpath(*parts) for root in _roots(parts[0])]
    files = (file for base in bases for file in (base / "__init__.py", base.with_suffix(".py")))
    # Listing the folder keeps `Network` from matching network.py where case is ignored.
    return next((f for f in files if f.is_file() and _listed(f) and _listed(f.parent)), None)


def _listed(path: Path) -> bool:
    return any(entry.name == path.name for entry in path.parent.iterdir())


def _source(module: str) -> bytes:
    path = locate(module)
    return fingerprints.source(module, path) if path else b""


@cache
def syntax(module: str) -> ast.Module:
    """The parsed source of a project module."""
    try:
        return ast.parse(_source(module), filename=str(locate(module)))
    except SyntaxError as error:
        raise PipelineError(f"{locate(module)}, line {error.lineno}: {error.msg}") from None


def _statements(node: ast.AST, typing_only: bool = False) -> Iterator[tuple[ast.AST, bool]]:
    """Statements at any depth, and whether each stands under ``if TYPE_CHECKING``."""
    guard = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for part in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, part, ()):
            guarded = typing_only or (guard and part == "body")
            yield child, guarded
            yield from _statements(child, guarded)


@cache
def _imports(module: str) -> list[tuple[str, str, bool]]:
    """For each import, in functions too: its module, the name taken, and if it is for typing only.

    A module that cannot be parsed gives none. It fails only the jobs that import it.
    """
    path = locate(module)
    package = module if path and path.name == "__init__.py" else module.rpartition(".")[0]
    found = []
    with suppress(PipelineError, ImportError, ValueError):
        for node, typing_only in _statements(syntax(module)):
            if isinstance(node, ast.Import):
                found += [(alias.name, "", typing_only) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                origin = resolve_name("." * node.level + (node.module or ""), package)
                found += [(origin, alias.name, typing_only) for alias in node.names]
    return found


@cache
def _direct(module: str) -> set[str]:
    found = {module.rpartition(".")[0] or module}
    for origin, name, typing_only in _imports(module):
        if typing_only:
            continue
        found |= {origin, *homes(origin), *homes(f"{origin}.{name}")}
        if locate(f"{origin}.{name}") and name:
            found.add(f"{origin}.{name}")
            origin, name = f"{origin}.{name}", ""
        if locate(origin):
            # A lazy re-export is declared under TYPE_CHECKING; a plain import may use any of them.
            found |= {home for home, lazy, _ in _imports(origin) if name in (lazy, "")}
    return found


def closure(*modules: str) -> set[str]:
    """The modules, and all that they import directly or through project modules."""
    found: set[str] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in found:
            found.add(module)
            waiting += _direct(module) if locate(module) else ()
    return found


@cache
def _digest(module: str) -> str:
    _source(module)
    return fingerprints.recorded[module].digest


def libraries(*modules: str) -> set[str]:
    """The installed libraries that a user's own modules in the closure import."""
    own = [m for m in closure(*modules) if locate(m) and m.partition(".")[0] != PACKAGE.name]
    tops = {name.partition(".")[0] for module in own for name in _direct(module)}
    tops |= {module.partition(".")[0] for module in modules}
    return {top for top in tops if not _roots(top)} - sys.stdlib_module_names


def digests(*modules: str) -> dict[str, str]:
    """A hash of the source of each project module in the closure."""
    return {m: _digest(m) for m in closure(*modules) if locate(m)}
