"""Checks that an object still runs Nengo's own code, and not a subclass's or a patch's.

A kernel may replace only the code that it implements, so everything else is left to Python.
"""

from types import FunctionType, MethodType
from typing import Any

import numpy as np
from nengo.params import Parameter

from spikedyn.engine.table import require


def origin(method: Any) -> str:
    """Where a method's code was written, such as ``nengo:LIF.step``.

    An override, a mixin, a patch or a decorator changes this, whatever name it takes.
    """
    function = getattr(method, "__func__", method)
    if not hasattr(function, "__globals__"):
        return ""
    package = function.__globals__.get("__name__", "").partition(".")[0]
    return f"{package}:{function.__code__.co_qualname}"


def is_numpys(function: Any) -> bool:
    """Whether this is one of NumPy's own ufuncs. A user's might keep count of its calls."""
    return isinstance(function, np.ufunc) and getattr(np, function.__name__, None) is function


def overridden(simulator: Any, name: str) -> bool:
    """Whether the object, or any class of it, has a method `name` other than a `Simulator`'s."""
    known = f"nengo:Simulator.{name}", f"spikedyn:Simulator.{name}"
    methods = [vars(owner)[name] for owner in type(simulator).__mro__ if name in vars(owner)]
    return name in vars(simulator) or any(origin(method) not in known for method in methods)


def frozen(obj: Any, *names: str) -> list[Any]:
    """The values of read-only parameters. A property or a plain attribute might change later."""
    require(type(obj).__getattribute__ is object.__getattribute__)
    for name in names:
        parameter = getattr(type(obj), name, None)
        require(isinstance(parameter, Parameter) and parameter.readonly)
        require(type(parameter).__get__ is Parameter.__get__)  # type: ignore[union-attr]
    return [getattr(obj, name) for name in names]


def with_names(method: Any, **replacements: Any) -> Any:
    """A copy of one of Nengo's methods that calls `replacements` in place of Nengo's own.

    A method, a function or a class of the user's stays as it is.
    """
    if not origin(method).startswith("nengo:"):
        return method
    function = method.__func__
    names = dict(function.__globals__)
    for name, replacement in replacements.items():
        if name in names and _is_nengos(names[name], name):
            names[name] = replacement
    copy = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
    return MethodType(copy, method.__self__)


def _is_nengos(thing: Any, name: str) -> bool:
    if isinstance(thing, type):
        return thing.__module__.startswith("nengo.")
    return origin(thing) == f"nengo:{name}"
