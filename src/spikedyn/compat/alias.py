"""Serving this library under the name ``nengolib``."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

RELEASE = "0.5.2"
"""The release of nengolib whose interface this is."""


class _Alias(ModuleType):
    """Forwards to one of our modules, so that there is one copy of each class."""

    def __getattr__(self, name: str) -> Any:
        home, path = import_module(_ours(self.__name__)), f"{self.__name__}.{name}"
        if name == "__all__":
            return getattr(home, name, [n for n in vars(home) if not n.startswith("_")])
        submodule = not hasattr(home, name) or isinstance(getattr(home, name), ModuleType)
        return import_module(path) if submodule and _exists(path) else getattr(home, name)

    def __dir__(self) -> list[str]:
        return sorted({*vars(self), *self.__all__})


def _ours(name: str) -> str:
    if name == "nengolib.temporal":  # ours of that name is about temporal coding
        return "spikedyn.solvers.temporal"
    return "spikedyn" + name.removeprefix("nengolib")


def _exists(name: str) -> bool:
    try:
        return find_spec(_ours(name)) is not None
    except ModuleNotFoundError:  # its parent is no package
        return False


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        served = name.partition(".")[0] == "nengolib" and _exists(name)
        return ModuleSpec(name, self, is_package=True) if served else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Alias(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ == "nengolib":
            vars(module).update(__version__=RELEASE, __all__=_TOP.split())
        elif module.__name__ == "nengolib.version":
            vars(module).update(version=RELEASE, version_info=(0, 5, 2), release_type="")


_TOP = (
    "Alpha Connection DoubleExp Lowpass Network RLS Temporal patch unpatch "
    "compat learning networks neurons processes signal solvers stats synapses"
)


def alias_nengolib() -> None:
    """Make ``import nengolib``, and imports of its modules, give this library in this process.

    Call it before the first of them. It takes precedence over an installed nengolib.

    Examples
    --------
    >>> import spikedyn
    >>> spikedyn.alias_nengolib()
    >>> from nengolib.synapses.analog import Lowpass
    >>> Lowpass is spikedyn.Lowpass
    True
    """
    if not isinstance(sys.modules.get("nengolib"), _Alias | None):
        raise ImportError("nengolib is imported already; call alias_nengolib() before importing it")
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
