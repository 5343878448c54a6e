"""One call that runs a Nengo network on the CPU, a chip, or a stand-in for a chip."""

import warnings

import nengo
import numpy as np
from nengo.exceptions import SimulationError, ValidationError

from spikedyn.engine.running import simulate
from spikedyn.hardware import braindrop, braindrop_model, loihi, loihi_chip, loihi_limits, remote
from spikedyn.hardware.braindrop_model import Mismatch
from spikedyn.utils.checks import positive

__all__ = ["BACKENDS", "Mismatch", "run"]

BACKENDS = ("compiled", "nengo", "loihi", "loihi_emulator", "braindrop", "braindrop_model")


def run(
    network: nengo.Network,
    duration: float,
    backend: str,
    *,
    dt: float = 0.001,
    prepare_inputs: bool = True,
    mismatch: Mismatch | None = None,
    python: str = "",
    copy: bool = True,
) -> dict[nengo.Probe, np.ndarray]:
    """Run a network on the named backend, and on no other: a missing board is an error.

    Parameters
    ----------
    network : nengo.Network
        It is left unchanged, unless `copy` is False.
    duration : float
        In seconds.
    backend : str
        One of `BACKENDS`.
    dt : float, optional
        The time step.
    prepare_inputs : bool, optional
        For Loihi and its emulator, treat input nodes as section 7.1 does: filter them once, split
        them so that no spike generator saturates, and start the generators in mixed states.
        With False, as in section 7.2, an input is clipped to the radius, and filtered both by its
        own synapse and by the pool's.
    mismatch : Mismatch, optional
        For ``braindrop_model``, its synapses.
    python : str, optional
        For a board, the interpreter that has its SDK, if this one does not.
    copy : bool, optional
        With False, a backend adapts the network itself, which is faster and leaves it of no use.

    Returns
    -------
    dict
        Each probe's data, a row per step.
    """
    if backend not in BACKENDS:
        raise ValidationError(f"must be one of {BACKENDS}, got {backend!r}", attr="backend")
    steps = round(positive("duration", duration) / positive("dt", dt))
    if not steps:
        raise ValidationError(f"must be at least one step of {dt}, got {duration}", attr="duration")
    probes = network.all_probes
    if backend in ("compiled", "nengo"):
        sim = simulate(network, duration, engine=backend, dt=dt)
        return {probe: sim.data[probe] for probe in probes}

    periods = [(probe.sample_every or dt) / dt for probe in probes]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'Node.size_out' is being overwritten")  # by itself
        own = network.copy(add_to_container=False) if copy else network
    for probe in own.all_probes:
        probe.sample_every = None
    if backend == "braindrop_model":
        data = braindrop_model.run(own, duration, dt, mismatch or Mismatch())
    elif backend == "braindrop" and python:
        data = remote.run(python, backend, own, duration, dt)
    elif backend == "braindrop":
        data = braindrop.run(own, duration, dt)
    else:
        loihi_limits.retune(own, network)
        loihi.adapt(own, duration, dt, prepare_inputs)
        if backend == "loihi_emulator":
            data = loihi.emulate(own, duration, dt, mix_generators=prepare_inputs)
        elif python:
            data = remote.run(python, backend, own, duration, dt, mix_generators=prepare_inputs)
        else:
            data = loihi_chip.run(own, duration, dt, mix_generators=prepare_inputs)
    kept = {}
    for probe, period, rows in zip(probes, periods, data, strict=True):
        if len(rows) < steps or not np.isfinite(rows).all():
            raise SimulationError(f"{backend} did not return {steps} finite samples for {probe}")
        # A chip that runs in real time may overshoot. These are the steps that Nengo samples.
        kept[probe] = np.asarray(rows[:steps])[np.arange(1, steps + 1) % period < 1]
    return kept
