"""Checks that an object still runs Nengo's own code, and not a subclass's or a patch's.

A kernel may replace only the code that it implements, so everything else is left to Python.
"""

from typing import Any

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
