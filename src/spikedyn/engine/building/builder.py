"""`Builder`: Nengo's build rules, run with quicker helpers.

A rule finds its helpers among the names of its module. So each build makes private copies of
Nengo's modules, and replaces some names in the copies. Nengo itself is never changed, and a helper
that the user has patched is kept.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

import nengo
from nengo.builder import Model, connection, ensemble, neurons, node, processes, transforms
from nengo.params import FrozenObject

from spikedyn.engine.building import decoders, rates, shortcuts, targets
from spikedyn.engine.building.sharing import SharedCurves
from spikedyn.engine.origins import origin

_UNDER_WAY = "_spikedyn_rules"  # an attribute of a model, while it is being built
_RARELY = 100_000  # new objects between collections of garbage, of which a build makes little


class Builder(nengo.builder.Builder):
    """The builder of `spikedyn.Simulator`. It has every rule that is registered with Nengo's.

    Other simulators can use it too, through ``model=Model(builder=Builder())``.
    """

    cautious = False

    @classmethod
    def build(cls, model: Model, obj: Any, *args: Any, **kwargs: Any) -> Any:
        """Build an object into the model."""
        if (quicker := vars(model).get(_UNDER_WAY)) is None:
            with _under_way(model, threads=1):
                return Builder.build.__func__(cls, model, obj, *args, **kwargs)  # type: ignore[attr-defined]
        for kind in type(obj).__mro__:
            if kind in cls.builders:
                rule = quicker.get(id(cls.builders[kind]))
                # Hashing a synapse or a transform is slow, and Nengo records none as built.
                if rule and (isinstance(obj, FrozenObject) or not model.has_built(obj)):
                    return rule(model, obj, *args, **kwargs)
                break
        return super().build(model, obj, *args, **kwargs)


class CautiousBuilder(Builder):
    """A `Builder` that compiles only large solves, at an ensemble's own evaluation points.

    The other decoders equal Nengo's to the last digit, which a chaotic network would magnify.
    """

    cautious = True


@contextmanager
def quickly(model: Model, threads: int) -> Iterator[None]:
    """Have the model use `Builder` for a while, unless it has a builder of the user's."""
    own = model.builder
    plain = type(own) is nengo.builder.Builder and not vars(own)
    if plain and origin(own.build) == "nengo:Builder.build":
        model.builder = Builder()
    try:
        with _under_way(model, threads):
            yield
    finally:
        model.builder = own


@contextmanager
def _under_way(model: Model, threads: int) -> Iterator[None]:
    if _UNDER_WAY in vars(model):  # a build rule has opened a simulator on its own model
        yield
        return
    shared = SharedCurves(model, threads, getattr(model.builder, "cautious", False))
    attributes = {_UNDER_WAY: _quicker_rules(shared)} | _adding(model)
    with ExitStack() as undo:
        for name, value in attributes.items():
            setattr(model, name, value)
            undo.callback(delattr, model, name)
        if 0 < (usual := gc.get_threshold())[0] < _RARELY:
            gc.set_threshold(_RARELY)
            undo.callback(gc.set_threshold, *usual)
        yield


def _adding(model: Model) -> dict[str, Any]:
    """Nengo's `add_op` reads a setting for every operator."""
    checked = nengo.rc["nengo.Simulator"].getboolean("fail_fast")
    if checked or origin(model.add_op) != "nengo:Model.add_op" or "add_op" in vars(model):
        return {}
    return {"add_op": lambda op: model.operators.append(op)}


def _quicker_rules(shared: SharedCurves) -> dict[int, Callable[..., Any]]:
    """Our version of each function of Nengo's builder, by the `id` of the original."""
    found: dict[int, Callable[..., Any]] = {}
    common = shortcuts.for_every_rule()
    copies = {
        module: _private_copy(module, common, found)
        for module in (connection, ensemble, neurons, node, processes, transforms)
    }

    def replace(module: ModuleType, name: str, quicker: Callable[..., Any]) -> None:
        """`quicker` is given the private copy of Nengo's function first, to fall back on."""
        original = getattr(module, name)
        if origin(original) == f"nengo:{name}" and id(original) in found:
            found[id(original)] = copies[module][name] = partial(quicker, copies[module][name])

    replace(connection, "get_targets", targets.get_targets)
    replace(connection, "solve_for_decoders", partial(rates.solve_for_decoders, shared.cautious))
    replace(connection, "build_decoders", partial(decoders.build_shared, shared))
    replace(ensemble, "get_gain_bias", rates.get_gain_bias)
    replace(processes, "build_process", shortcuts.build_process)
    copies[ensemble].update(shortcuts.for_ensembles())
    copies[transforms].update(shortcuts.for_transforms())
    return found


def _private_copy(
    module: ModuleType, replacements: dict[int, Any], found: dict[int, Callable[..., Any]]
) -> dict[str, Any]:
    """The module's names, with `replacements` by `id`, and functions that use those names."""
    names = {name: replacements.get(id(value), value) for name, value in vars(module).items()}
    for name, value in vars(module).items():
        if isinstance(value, FunctionType) and value.__globals__ is vars(module):
            copy = FunctionType(value.__code__, names, name, value.__defaults__, value.__closure__)
            copy.__kwdefaults__ = value.__kwdefaults__
            names[name] = found[id(value)] = copy
    return names
