"""Saving a network as JSON and plain arrays, so that another interpreter can build it again."""

from __future__ import annotations

import inspect
import json
import sys
from pathlib import Path
from typing import Any

import nengo
import numpy as np
from nengo.base import NengoObject, ObjView
from nengo.ensemble import Neurons
from nengo.exceptions import BuildError
from nengo.params import FrozenObject

# The constructor arguments of each kind of object. A kind refers only to the kinds before it.
_ARGUMENTS = {
    "Ensemble": "n_neurons dimensions radius encoders intercepts max_rates eval_points "
    "n_eval_points neuron_type gain bias noise normalize_encoders",
    "Node": "output size_in",
    "Connection": "pre post synapse function transform solver learning_rule_type eval_points "
    "scale_eval_points",
    "Probe": "target attr synapse solver",
}
# Braindrop's SDK was used with Nengo 2.8, where transforms are arrays and samples are random.
_IN_NENGO_2: dict[str, Any] = {
    "NoTransform": lambda size_in: 1.0,
    "Dense": lambda shape, init: init,
    "QuasirandomSequence": lambda: nengo.dists.Uniform(0, 1),
    "ScatteredHypersphere": lambda surface, min_magnitude, **_: nengo.dists.UniformHypersphere(
        surface, min_magnitude
    ),
}


def write(path: Path, network: nengo.Network, options: dict[str, Any]) -> None:
    """Store the network, flattened, and the `options` of its run."""
    parts = [
        (kind, part) for kind in _ARGUMENTS for part in getattr(network, f"all_{kind.lower()}s")
    ]
    places = {part: place for place, (_, part) in enumerate(parts)}
    arrays: dict[str, Any] = {}

    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.dtype != object:
            arrays[f"array_{len(arrays)}"] = value
            return {"array": f"array_{len(arrays) - 1}"}
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, (bool, int, float, str)):
            return value
        if isinstance(value, tuple):
            return {"tuple": plain(list(value))}
        if isinstance(value, list):
            return [plain(item) for item in value]
        if isinstance(value, dict):
            return {"dict": {key: plain(item) for key, item in value.items()}}
        if isinstance(value, slice):
            return {"slice": plain([value.start, value.stop, value.step])}
        if isinstance(value, ObjView):
            return {"view": plain([value.obj, value.slice])}
        if isinstance(value, Neurons):
            return {"neurons": plain(value.ensemble)}
        if isinstance(value, NengoObject):
            return {"part": places[value]}
        kind = type(value)
        if not isinstance(value, FrozenObject) or not kind.__module__.startswith("nengo."):
            raise TypeError(f"{value!r} is neither an array nor of one of Nengo's own classes")
        names = inspect.signature(kind).parameters.keys() - {"kwargs"}
        return {"new": [kind.__module__, kind.__name__, arguments(value, names)]}

    def arguments(owner: Any, names: Any) -> Any:
        return plain({name: getattr(owner, name) for name in names})

    described = []
    for kind, part in parts:
        try:
            described.append([kind, arguments(part, [*_ARGUMENTS[kind].split(), "label", "seed"])])
        except (TypeError, AttributeError) as error:
            raise BuildError(f"{part} cannot be sent to another interpreter: {error}") from None
    text = json.dumps({"seed": plain(network.seed), "parts": described, "options": options})
    np.savez(path, json=np.array(text), **arrays)


def read(path: Path) -> tuple[nengo.Network, dict[str, Any]]:
    """The network and the options that `write` stored."""
    with np.load(path, allow_pickle=False) as file:
        arrays = dict(file)
    stored = json.loads(arrays["json"].item())
    parts: list[Any] = []
    makers: dict[str, Any] = {
        "array": arrays.__getitem__,
        "tuple": lambda items: tuple(made(items)),
        "dict": lambda items: {key: made(item) for key, item in items.items()},
        "slice": lambda bounds: slice(*bounds),
        "view": lambda pair: made(pair[0])[made(pair[1])],
        "neurons": lambda pool: made(pool).neurons,
        "part": parts.__getitem__,
        "new": lambda call: _construct(call[0], call[1], made(call[2])),
    }

    def made(value: Any) -> Any:
        if isinstance(value, dict):
            ((kind, content),) = value.items()
            return makers[kind](content)
        return [made(item) for item in value] if isinstance(value, list) else value

    with nengo.Network(seed=stored["seed"]) as network:
        for kind, arguments in stored["parts"]:
            parts.append(getattr(nengo, kind)(**made(arguments)))
    return network, stored["options"]


def _construct(module: str, name: str, arguments: dict[str, Any]) -> Any:
    """An object of one of Nengo's classes, or what stands for it in Nengo 2.8."""
    kind = getattr(sys.modules.get(module), name, None)
    if kind is None:
        if name not in _IN_NENGO_2:
            raise BuildError(f"Nengo {nengo.__version__} has no {name}")
        return _IN_NENGO_2[name](**arguments)
    has_state = "initial_state" in inspect.signature(kind).parameters
    if not has_state and arguments.pop("initial_state", None):
        raise BuildError(f"Nengo {nengo.__version__} cannot set the initial state of {name}")
    return kind(**arguments)
