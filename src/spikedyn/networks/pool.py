"""The recurrent neurons that all the FORCE methods are made of."""

from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.ensemble import get_gain_bias
from nengo.builder.processes import SimProcess
from nengo.builder.signal import Signal

from spikedyn.neurons import Tanh


class Pool(nengo.Network):
    """``tau x' = -x + drive`` with ``drive = weights @ r + ...``, where r is the activities.

    The activities are the neurons' response to x, in units of their mean maximum rate. They pass
    through a lowpass unless `activity_tau` is 0. `ens_kwargs` must hold a seed.
    """

    def __init__(
        self, weights: np.ndarray, tau: float, activity_tau: float, **ens_kwargs: Any
    ) -> None:
        super().__init__(label="pool")
        n = len(weights)
        with self:
            self.drive = nengo.Node(size_in=n, label="drive")
            self.ensemble = nengo.Ensemble(n, 1, **ens_kwargs)
            self.activities = nengo.Node(size_in=n, label="activities")
            nengo.Connection(self.drive, self.ensemble.neurons, synapse=tau)
            nengo.Connection(
                self.ensemble.neurons,
                self.activities,
                transform=1 / _maximum_rate(self.ensemble),
                synapse=activity_tau or None,
            )
            self.recurrent = nengo.Connection(
                self.activities, self.drive, transform=weights, synapse=None
            )


def _maximum_rate(ensemble: nengo.Ensemble) -> float:
    if isinstance(ensemble.neuron_type, Tanh):
        return 1.0
    gain, bias, _, _ = get_gain_bias(ensemble, np.random.RandomState(ensemble.seed))
    return float(ensemble.neuron_type.rates(1.0, gain, bias).mean())


def state_signals(network: nengo.Network, model: Model) -> dict[tuple[Any, str], Signal]:
    """The state of the neurons and synapses, under keys that are the same in every build."""
    signals = {
        (ensemble, name): signal
        for ensemble in network.all_ensembles
        for name, signal in model.sig[ensemble.neurons].items()
        if not signal.readonly
    }
    filters = {op.output: op for op in model.operators if isinstance(op, SimProcess)}
    for connection in network.all_connections:
        if connection.synapse is not None:
            op = filters[model.sig[connection]["weighted"]]
            held = {"output": op.output, **op.state}
            signals |= {(connection, name): signal for name, signal in held.items()}
    return signals
