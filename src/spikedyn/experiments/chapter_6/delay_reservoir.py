"""The Delay Network as a reservoir, for the experiments that set it against random ones."""

from typing import Any

import nengo
from nengo.solvers import LstsqL2

from spikedyn.networks import LinearNetwork, Reservoir
from spikedyn.neurons import nengo2
from spikedyn.signal import Balanced
from spikedyn.synapses import PadeDelay


def delay_reservoir(
    theta: float, h: Any, n: int, dt: float, seed: int, neuron_type: nengo.neurons.NeuronType
) -> Reservoir:
    """A DN of `n` neurons, less any that do not divide among its ensembles.

    `h` has ``order``, ``radius``, ``tau_recurrent``, ``tau_readout`` and ``reg_recurrent``.
    """
    with nengo.Network(seed=seed):
        # Eq. 6.15. The input arrives unfiltered, as the ESN's does. The state then leads by the
        # inverse of the recurrent lowpass, which the readout's lowpass takes back.
        delay = LinearNetwork(
            PadeDelay(theta, h.order),
            n // h.order,
            synapse=h.tau_recurrent,
            dt=dt,
            radii=h.radius,
            realizer=Balanced(),
            solver=LstsqL2(reg=h.reg_recurrent),
            neuron_type=neuron_type,
            intercepts=nengo2.INTERCEPTS,
        )
        pools = [ensemble.neurons for ensemble in delay.state.ensembles]
        return Reservoir(delay.input, pools, h.tau_readout)
