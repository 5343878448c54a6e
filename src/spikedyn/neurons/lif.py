"""Measuring and setting the state of LIF neurons."""

from typing import Any

import nengo
import numpy as np
from nengo.exceptions import SimulatorClosed, ValidationError
from numpy.typing import ArrayLike

from spikedyn.utils.checks import positive


def require_type(name: str, neuron_type: Any, *kinds: type) -> None:
    """Raise a `ValidationError` about `name` unless the neuron type is one of Nengo's `kinds`."""
    if not isinstance(neuron_type, kinds):
        names = " or ".join(f"nengo.{kind.__name__}" for kind in kinds)
        raise ValidationError(f"must be {names}, got {neuron_type!r}", attr=name)


def isi_position(
    lif: nengo.LIF,
    current: ArrayLike,
    voltage: ArrayLike,
    refractory_time: ArrayLike,
    dt: float = 0.001,
) -> np.ndarray:
    """How far LIF neurons are through the interval between spikes that their current implies.

    This is Eq. 3.6 of Voelker (2019): 0 just after a spike, and 1 at the next.

    Parameters
    ----------
    lif : nengo.LIF
        The neuron type.
    current, voltage, refractory_time : array_like
        The neurons' ``input``, ``voltage`` and ``refractory_time``, as Nengo probes them. For
        adaptive neurons, subtract their ``adaptation`` from the input.
    dt : float, optional
        The simulator's time step, which Nengo's refractory time includes.

    Returns
    -------
    numpy.ndarray
        The positions. They are NaN wherever the current is too weak for a spike.
    """
    require_type("lif", lif, nengo.LIF)
    firing = np.asarray(current) > np.maximum(voltage, 1)
    J = np.where(firing, current, np.nan)
    refractory = np.maximum(np.subtract(refractory_time, positive("dt", dt)), 0)
    to_spike = refractory + lif.tau_rc * np.log((J - voltage) / (J - 1))
    interval = lif.tau_ref + lif.tau_rc * np.log(J / (J - 1))
    return np.asarray(1 - to_spike / interval)


def state_discrepancy(positions: ArrayLike) -> float:
    """The Kolmogorov-Smirnov distance of `isi_position`'s values from U(0, 1).

    All values are pooled, and those of silent neurons (NaN) are left out. At 0, spikes add noise
    but no bias to a decoded value (Voelker, 2019, Definition 3.2.1 and Theorem 3.2.1).
    """
    from spikedyn.neurons.kernels.uniformity import distance_from_uniform  # Numba loads slowly

    distance = distance_from_uniform(np.asarray(positions, dtype=float).ravel())
    if np.isnan(distance):
        raise ValidationError("must include a neuron that is firing", attr="positions")
    return distance


def init_lif(
    sim: nengo.Simulator, ens: nengo.Ensemble, x0: ArrayLike | None = None, rng: Any = None
) -> tuple[np.ndarray, np.ndarray]:
    """Mix the states of LIF neurons, as if they had long been representing `x0`.

    Firing neurons get uniform ISI positions, which removes the transient at the start of a run.
    Silent ones get their resting voltage. ``sim.reset()`` undoes it.

    Parameters
    ----------
    sim : nengo.Simulator
        An open simulator.
    ens : nengo.Ensemble
        One of its ensembles, of `nengo.LIF` or `nengo.AdaptiveLIF`. Adaptation is not changed.
    x0 : array_like, optional
        The represented vector; zero by default.
    rng : numpy.random.RandomState or numpy.random.Generator, optional
        The source of the random positions, which is ``sim.rng`` by default.

    Returns
    -------
    voltage, refractory_time : numpy.ndarray
        The state that was set.
    """
    lif = ens.neuron_type
    require_type("ens.neuron_type", lif, nengo.LIF)
    if sim.closed:
        raise SimulatorClosed("Cannot set the state of a closed Simulator.")
    if ens not in sim.model.params:
        raise ValidationError(f"{ens} is not in the simulator's model", attr="ens")
    x = np.zeros(ens.dimensions) if x0 is None else np.atleast_1d(np.asarray(x0, dtype=float))
    if x.shape != (ens.dimensions,) or not np.isfinite(x).all():
        raise ValidationError(f"must be {ens.dimensions} finite numbers, got {x0!r}", attr="x0")

    signals = sim.model.sig[ens.neurons]
    state = {name: sim.signals[signals[name]] for name in lif.state}
    built = sim.model.params[ens]
    current = built.scaled_encoders @ x + built.bias - state.get("adaptation", 0)
    active = current > 1
    interval = lif.tau_ref + lif.tau_rc * np.log(current[active] / (current[active] - 1))
    # The time since the refractory period ended: negative while it lasts.
    charging = (sim.rng if rng is None else rng).uniform(size=active.sum()) * interval - lif.tau_ref

    voltage, refractory_time = np.maximum(current, lif.min_voltage), np.zeros(ens.n_neurons)
    voltage[active] = -current[active] * np.expm1(-np.maximum(charging, 0) / lif.tau_rc)
    refractory_time[active] = np.where(charging < 0, sim.dt - charging, 0)
    state["voltage"][...], state["refractory_time"][...] = voltage, refractory_time
    return voltage, refractory_time
