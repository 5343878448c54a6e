"""Cancelling adaptation with an autapse, which is a synapse from a neuron onto itself."""

from typing import Any

import nengo
from nengo.builder import Builder, Model
from nengo.transforms import Dense, Transform

from spikedyn.neurons.lif import require_type


class _Autapses(Transform):
    """Diagonal weights that depend on the neurons' gains, and so wait until the model is built."""

    def __init__(self, ens: nengo.Ensemble) -> None:
        super().__init__()
        self.ens = ens

    @property
    def size_in(self) -> int:
        return self.ens.n_neurons

    size_out = size_in


@Builder.register(_Autapses)
def _build_autapses(model: Model, autapses: _Autapses, *args: Any, **kwargs: Any) -> Any:
    ens = autapses.ens
    weights = ens.neuron_type.inc_n / model.params[ens].gain
    return model.build(Dense((ens.n_neurons,) * 2, init=weights), *args, **kwargs)


def cancel_adaptation(ens: nengo.Ensemble) -> nengo.Connection:
    """Connect each adaptive neuron to itself, so that it behaves as one that does not adapt.

    Adaptation is an inhibitory autapse (Voelker, 2019, section 5.2.1), and this adds an equal
    excitatory one. Call it inside a network, once the ensemble has its neuron type:
    `nengo.AdaptiveLIF` or `nengo.AdaptiveLIFRate`, with adaptation starting at 0.
    """
    require_type("ens.neuron_type", ens.neuron_type, nengo.AdaptiveLIF, nengo.AdaptiveLIFRate)
    # Nengo integrates adaptation by Euler's method, so the synapse must too, to cancel it exactly.
    synapse = nengo.LinearFilter([1], [ens.neuron_type.tau_n, 1], method="euler")
    return nengo.Connection(ens.neurons, ens.neurons, transform=_Autapses(ens), synapse=synapse)
