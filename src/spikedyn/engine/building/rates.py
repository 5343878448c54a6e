"""Compiled rates for the solves that stay Nengo's.

Izhikevich neurons have no formula for their rates, so Nengo simulates them; the kernel gives the
very same numbers. The non-negative solvers, which a basal ganglia uses, get LIF rates to rounding.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import SimpleNamespace
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.engine import native
from spikedyn.engine.building.shortcuts import Altered
from spikedyn.engine.building.tuning import curve
from spikedyn.engine.opcodes import SETTLING
from spikedyn.engine.origins import frozen, origin
from spikedyn.engine.table import Unsupported, constants, require


def get_gain_bias(nengos: Callable[..., Any], ensemble: Any, *args: Any, **kwargs: Any) -> Any:
    """Nengo's function of this name, with compiled rates."""
    return nengos(_with_compiled_rates(ensemble), *args, **kwargs)


def solve_for_decoders(
    cautious: bool, nengos: Callable[..., Any], conn: Any, *args: Any, **kwargs: Any
) -> Any:
    """Nengo's function of this name, with compiled rates."""
    ensemble = _with_compiled_rates(conn.pre_obj)
    if not cautious and origin(conn.solver.__call__).startswith("nengo:Nnls"):
        with suppress(Unsupported):
            threshold, amplitude, *taus = curve(ensemble.neuron_type)
            require(threshold == 1, nengo.rc.float_dtype == np.float64)
            rates = partial(_steady, ensemble.neuron_type, constants(*taus, amplitude))
            ensemble = Altered(ensemble, neuron_type=SimpleNamespace(rates=rates))
    return nengos(Altered(conn, pre_obj=ensemble), *args, **kwargs)


def _steady(kind: Any, p: np.ndarray, x: Any, gain: Any, bias: Any) -> np.ndarray:
    J = np.ascontiguousarray(kind.current(x, gain, bias), float)
    native.call("neurons.lif_rate", J.size, rates := np.empty_like(J), J, p)
    return rates


def _with_compiled_rates(ensemble: nengo.Ensemble) -> Any:
    kind = ensemble.neuron_type
    if origin(kind.rates) != "nengo:Izhikevich.rates":
        return ensemble
    try:
        require(origin(kind.step) == "nengo:Izhikevich.step")
        require(origin(nengo.neurons.settled_firingrate) == "nengo:settled_firingrate")
        require(kind.rates.__self__ is kind.step.__self__ is kind)
        p = frozen(kind, "tau_recovery", "coupling", "reset_voltage", "reset_recovery")
        compiled = Altered(kind, rates=partial(_settled, kind, constants(0.001, *p)))
    except Unsupported:
        return ensemble
    for name in ("gain_bias", "max_rates_intercepts"):
        if origin(method := getattr(kind, name)) == f"nengo:NeuronType.{name}":
            setattr(compiled, name, partial(_on_behalf, method, compiled))
    return Altered(ensemble, neuron_type=compiled)


def _on_behalf(method: Any, compiled: Altered, *args: Any) -> Any:
    with suppress(ValidationError):
        return method.__func__(compiled, *args)
    return method(*args)  # whose error names the real neuron type


def _settled(kind: Any, p: np.ndarray, x: Any, gain: Any, bias: Any) -> np.ndarray:
    J = np.ascontiguousarray(kind.current(x, gain, bias), float)
    rates = np.empty_like(J)
    native.call("neurons.settled_izhikevich", J.size, rates, J, p, np.empty(3 * SETTLING))
    return rates
