"""The five reservoirs, each read through a lowpass on every neuron."""

import nengo
from nengo.solvers import LstsqL2

from spikedyn.experiments.chapter_6.bench_linear.params import NefValues, Params, RandomValues
from spikedyn.networks import EchoState, LinearNetwork, Reservoir
from spikedyn.neurons import Tanh, nengo2
from spikedyn.signal import Balanced
from spikedyn.synapses import PadeDelay

_NEURONS = {
    "esn": Tanh(),
    "lsm": nengo2.LIF,
    "nef_rate_lif": nengo.LIFRate(),
    "nef_rate_tanh": nengo.Tanh(),  # decoding needs varied tuning, which the ESN's unit lacks
    "nef_spiking_lif": nengo2.LIF,
}


def reservoir(p: Params, method: str, h: RandomValues | NefValues, n: int, seed: int) -> Reservoir:
    """A method's network of `n` neurons, less any that do not divide among the NEF's ensembles."""
    neurons = {"neuron_type": _NEURONS[method], "intercepts": nengo2.INTERCEPTS}
    if isinstance(h, RandomValues):
        return EchoState(
            n, 1, h.tau_recurrent, h.tau_readout, radii=h.radius, gain=h.gain, seed=seed, **neurons
        )
    with nengo.Network(seed=seed):
        # Eq. 6.15. The input arrives unfiltered, as the ESN's does. The state then leads by the
        # inverse of the recurrent lowpass, which the readout's lowpass takes back.
        delay = LinearNetwork(
            PadeDelay(p.theta, h.order),
            n // h.order,
            synapse=h.tau_recurrent,
            dt=p.dt,
            radii=h.radius,
            realizer=Balanced(),
            solver=LstsqL2(reg=h.reg_recurrent),
            **neurons,
        )
        pools = [ensemble.neurons for ensemble in delay.state.ensembles]
        return Reservoir(delay.input, pools, h.tau_readout)
