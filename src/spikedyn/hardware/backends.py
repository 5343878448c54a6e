"""One call that runs a Nengo network on the CPU, a chip, or a stand-in for a chip."""

import warnings
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import SimulationError, ValidationError

from spikedyn.engine.running import simulate
from spikedyn.hardware import remote
from spikedyn.hardware.braindrop import driver as braindrop
from spikedyn.hardware.braindrop import model as braindrop_model
from spikedyn.hardware.braindrop.model import Mismatch
from spikedyn.hardware.loihi import adaptation, limits
from spikedyn.hardware.loihi import driver as loihi
from spikedyn.hardware.loihi.kernels import compartments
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
        The synapses of ``braindrop_model``.
    python : str, optional
        The Python interpreter that has a board's SDK, if the running one does not.
    copy : bool, optional
        With False, the network itself is rewired for the chip, and cannot be run again.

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
        warnings.filterwarnings("ignore", "'Node.size_out' is being overwritten")  # harmless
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
        limits.retune(own, network)
        adaptation.adapt(own, duration, dt, prepare_inputs)
        options: dict[str, Any] = {"mix_generators": prepare_inputs}
        if backend == "loihi_emulator":
            data = loihi.run(
                own, duration, dt, chip=False, before=compartments.accelerate, **options
            )
        elif python:
            data = remote.run(python, backend, own, duration, dt, **options)
        else:
            data = loihi.run(own, duration, dt, **options)
    kept = {}
    for probe, period, rows in zip(probes, periods, data, strict=True):
        if len(rows) < steps or not np.isfinite(rows).all():
            raise SimulationError(f"{backend} did not return {steps} finite samples for {probe}")
        # A chip that runs in real time may overshoot. These are the steps that Nengo samples.
        kept[probe] = np.asarray(rows[:steps])[np.arange(1, steps + 1) % period < 1]
    return kept
