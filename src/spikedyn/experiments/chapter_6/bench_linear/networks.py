"""The five reservoirs, each read through a lowpass on every neuron."""

import nengo
import numpy as np

from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.delay_params import NefValues, RandomValues
from spikedyn.experiments.chapter_6.delay_reservoir import delay_reservoir
from spikedyn.networks import EchoState, Reservoir
from spikedyn.neurons import Tanh, nengo2

_NEURONS = {
    "esn": Tanh(),
    "lsm": nengo2.LIF,
    "nef_rate_lif": nengo.LIFRate(),
    "nef_rate_tanh": nengo.Tanh(),  # decoding needs varied tuning, which the ESN's unit lacks
    "nef_spiking_lif": nengo2.LIF,
}


class _Timed(EchoState):
    """Scaled by the circular law: the exact radius would cost more than all that is timed."""

    @staticmethod
    def _radius(weights: np.ndarray) -> float:
        return np.sqrt(len(weights) / 12)


def reservoir(
    p: Params, method: str, h: RandomValues | NefValues, n: int, seed: int, timed: bool = False
) -> Reservoir:
    """A method's network of `n` neurons, less any that do not divide among the NEF's ensembles."""
    if isinstance(h, NefValues):
        return delay_reservoir(p.theta, h, n, p.dt, seed, _NEURONS[method])
    neurons = {"neuron_type": _NEURONS[method], "intercepts": nengo2.INTERCEPTS}
    return (_Timed if timed else EchoState)(
        n, 1, h.tau_recurrent, h.tau_readout, radii=h.radius, gain=h.gain, seed=seed, **neurons
    )
