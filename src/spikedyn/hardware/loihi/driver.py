"""Building and running an adapted network with nengo-loihi, on the chip or on its emulator."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import BuildError

from spikedyn.hardware import capacity
from spikedyn.hardware.loihi import compat

# nengo-loihi gives these warnings for almost every network. `limits` warns when they matter.
_EXPECTED = (
    "NengoLoihi does not support initial values",
    r"Lost \d+ extra bits in weight rounding",
    "tau_s is (currently|already set)",
)


def run(
    network: nengo.Network,
    duration: float,
    dt: float,
    *,
    chip: bool = True,
    mix_generators: bool = False,
    before: Callable[[Any], None] = lambda sim: None,
) -> list[np.ndarray]:
    """Run the network, and return the data of each of its `all_probes`.

    `before` is called with the simulator after the build and before the run.
    """
    nengo_loihi = compat.import_nengo_loihi(chip)
    model = nengo_loihi.builder.Model(dt=dt)
    _set_up_spike_generators(model, np.random.default_rng(network.seed) if mix_generators else None)
    _name_failures(model, network)
    with _build(nengo_loihi, network, model, chip) as sim:
        before(sim)
        sim.run(duration)
    return [sim.data[probe] for probe in network.all_probes]


def _set_up_spike_generators(model: Any, rng: np.random.Generator | None) -> None:
    """With `rng`, the generators start at uniform voltages (Theorem 3.2.1), and otherwise at 0."""
    synchronous = model.node_neurons.get_ensemble

    def get_ensemble(*args: Any, **kwargs: Any) -> nengo.Ensemble:
        generator = synchronous(*args, **kwargs)
        generator.eval_points = np.zeros((1, generator.dimensions))  # slow to draw, and unused
        if rng is not None:
            state = {"voltage": rng.random(generator.n_neurons)}
            generator.neuron_type = nengo.SpikingRectifiedLinear(initial_state=state)
        return generator

    model.node_neurons.get_ensemble = get_ensemble


def _name_failures(model: Any, network: nengo.Network) -> None:
    """Say which object nengo-loihi cannot build, where it would raise an error with no message."""
    build = model.build
    parts = {*network.all_ensembles, *network.all_connections, *network.all_probes}

    def build_or_refuse(part: Any, *args: Any, **kwargs: Any) -> Any:
        try:
            return build(part, *args, **kwargs)
        except (AssertionError, NotImplementedError) as error:
            if part not in parts:
                raise
            reason = str(error) or "it does not support that slice, transform or solver"
            raise BuildError(f"nengo-loihi cannot build {part}: {reason}") from error

    model.build = build_or_refuse


def _build(nengo_loihi: Any, network: nengo.Network, model: Any, chip: bool) -> Any:
    # Without a target, nengo-loihi would pick the chip whenever NxSDK imports.
    target = "loihi" if chip else "sim"
    # The emulator fills integer arrays with NaN, and then overwrites them.
    with warnings.catch_warnings(), np.errstate(invalid="ignore"):
        for message in _EXPECTED:
            warnings.filterwarnings("ignore", message)
        try:
            return nengo_loihi.Simulator(
                network,
                dt=model.dt,
                model=model,
                precompute=True,
                remove_passthrough=False,
                target=target,
            )
        except BuildError as error:
            if "weight exponent" in str(error):
                remedy = "Use a shorter synapse, or a larger transform, into that pool."
                raise BuildError(f"{error}: its weights are too small. {remedy}") from error
            if "exceeded max" not in str(error):
                raise
            reason = f"A pool is too large for a Loihi core: {error}. {capacity.REMEDY}"
            raise BuildError(reason) from error
