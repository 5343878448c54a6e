"""Quicker forms of the bookkeeping that Nengo's build rules repeat for every object."""

import sys
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model, transforms
from nengo.builder.signal import Signal
from numpy.random import MT19937, RandomState

from spikedyn.engine.lowering.filters import discretized
from spikedyn.engine.origins import origin

_SPARE_GENERATORS = 4


class Altered:
    """Stands for an object, with some of its attributes replaced."""

    def __init__(self, original: Any, /, **attributes: Any) -> None:
        vars(self).update(attributes, _original=original)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def __str__(self) -> str:
        return str(self._original)


def for_every_rule() -> dict[int, Any]:
    """Replacements for the settings, for `Signal` and for NumPy, by the `id` of the original."""
    dtype = nengo.rc.float_dtype  # which Nengo parses from text at every use
    found = {id(nengo.rc): Altered(nengo.rc, float_dtype=dtype), id(np): _numpy(RandomState)}
    if origin(Signal.__init__) == "nengo:Signal.__init__" and not Signal.assert_named_signals:
        found[id(Signal)] = _made_by(Signal, partial(_signal, vars(Signal(shape=1)), dtype))
    return found


def for_ensembles() -> dict[str, Any]:
    """Replacements, by name, in the module that draws encoders and evaluation points."""
    return {"np": _numpy(_RowShuffler)}


def for_transforms() -> dict[str, Any]:
    """Each decoded connection without a transform makes an identity. One of each size will do."""
    return {"Dense": cache(transforms.Dense)}


def _made_by(kind: type, make: Callable[..., Any]) -> Any:
    """What stands for a class: `isinstance` takes it for `kind`, and calling it calls `make`."""
    methods = {
        "__call__": staticmethod(make),
        "__instancecheck__": lambda _, x: isinstance(x, kind),
    }
    return type(kind.__name__, (), methods)()


def _signal(blank: dict[str, Any], dtype: np.dtype, /, *args: Any, **kwargs: Any) -> Signal:
    """`Signal`, without the checks if it is of zeros. `blank` has such a signal's attributes."""
    if args or kwargs.keys() != {"shape", "name"}:
        return Signal(*args, **kwargs)
    signal, zeros = object.__new__(Signal), np.zeros(kwargs["shape"], dtype).view()
    zeros.setflags(write=False)
    vars(signal).update(blank, _name=kwargs["name"], _initial_value=zeros)
    return signal


class _RowShuffler(RandomState):
    """NumPy shuffles the rows of a matrix one by one. Shuffling their numbers draws the same."""

    def shuffle(self, x: Any) -> None:
        if type(x) is not np.ndarray or x.ndim != 2 or not x.size or not x.flags.writeable:
            return super().shuffle(x)
        super().shuffle(order := np.arange(len(x)))
        x[...] = x.take(order, axis=0)


def _numpy(kind: type[RandomState]) -> Any:
    """NumPy, in which ``random.RandomState(seed)`` is quick and gives a `kind`."""
    if np.random.RandomState is not RandomState:
        return np
    seeded = _made_by(RandomState, partial(_seeded, kind, [object()]))
    return Altered(np, random=Altered(np.random, RandomState=seeded))


def _seeded(kind: type[RandomState], spare: list[Any], seed: int) -> RandomState:
    """``kind(seed)``. Making the source of its bits takes twenty times as long as seeding one.

    So a source is used again once nothing refers to it. The first item of `spare` is an object
    that only the list refers to, which shows the count of references that such a source has.
    """
    unused, *counts = map(sys.getrefcount, spare)
    if unused in counts:
        source = spare[1 + counts.index(unused)]
    else:
        del spare[1:-_SPARE_GENERATORS]
        spare.append(source := MT19937(0))
    rng = kind(source)
    rng.seed(seed)
    return rng


def build_process(
    nengos: Any,
    model: Model,
    process: Any,
    sig_in: Any = None,
    sig_out: Any = None,
    mode: str = "set",
) -> Signal:
    """Nengo's rule, without the matrix exponential by which each linear synapse finds its order."""
    names, make_state = nengos.__globals__, process.make_state
    linear = origin(make_state) == "nengo:LinearFilter.make_state"
    linear = linear and origin(process._get_ss) == "nengo:LinearFilter._get_ss"
    if not linear or make_state.__self__ is not process or sig_out is not None:
        return nengos(model, process, sig_in, sig_out, mode)
    label, order = str(process), discretized(process, model.dt)[1].size
    output = names["Signal"](shape=sig_in.shape, name=f"{sig_in.name}.{label}")
    state = {"X": names["Signal"](shape=(order, *sig_in.shape), name=None)}
    model.sig[process]["_state_X"] = state["X"]
    model.add_op(names["SimProcess"](process, sig_in, output, model.time, mode, state, label))
    return output
