"""One call that runs a Nengo network on the CPU, a chip, or a stand-in for a chip."""

import nengo
import numpy as np
from nengo.exceptions import SimulationError, ValidationError

from spikedyn.engine.running import simulate
from spikedyn.hardware import braindrop, braindrop_model, loihi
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
    prepare_inputs: bool = False,
    mismatch: Mismatch | None = None,
) -> dict[nengo.Probe, np.ndarray]:
    """Run a network on the named backend, and on no other: a missing board is an error.

    Parameters
    ----------
    network : nengo.Network
        It is left unchanged; a backend adapts a copy.
    duration : float
        In seconds.
    backend : str
        One of `BACKENDS`.
    dt : float, optional
        The time step.
    prepare_inputs : bool, optional
        For Loihi and its emulator, treat input nodes as section 7.1 does: move their synapse onto
        the chip, split them so that no spike generator saturates, and start the generators in
        mixed states.
    mismatch : Mismatch, optional
        For ``braindrop_model``, its synapses.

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

    copy = network.copy(add_to_container=False)
    if backend == "braindrop":
        data = braindrop.run(copy, duration, dt)
    elif backend == "braindrop_model":
        data = braindrop_model.run(copy, duration, dt, mismatch or Mismatch())
    else:
        data = loihi.run(copy, duration, dt, chip=backend == "loihi", prepare_inputs=prepare_inputs)
    for probe, rows in zip(probes, data, strict=True):
        if (probe.sample_every is None and len(rows) < steps) or not np.isfinite(rows).all():
            raise SimulationError(f"{backend} did not return {steps} finite samples for {probe}")
    # A chip that runs in real time may overshoot.
    return {probe: np.asarray(rows[:steps]) for probe, rows in zip(probes, data, strict=True)}
