"""The Delay Network as a reservoir, for the experiments that set it against random ones."""

from typing import Any

import nengo

from spikedyn.experiments.chapter_6.delay_params import NefValues
from spikedyn.networks import LinearNetwork, Reservoir
from spikedyn.neurons import nengo2
from spikedyn.signal import Balanced
from spikedyn.synapses import PadeDelay


def delay_reservoir(
    theta: float, h: NefValues, n: int, dt: float, seed: int, **options: Any
) -> Reservoir:
    """A DN with an ensemble for each state variable, whose neurons are all read out.

    The `n` neurons are divided equally among the ensembles, and any remainder is left out.
    `options` go to `LinearNetwork`.
    """
    defaults = {"realizer": Balanced(), "solver": nengo.solvers.LstsqL2(reg=h.reg_recurrent)}
    with nengo.Network(seed=seed):
        # Eq. 6.15. The input arrives unfiltered, as the ESN's does. That advances the state by
        # the inverse of the recurrent lowpass, and the readout's lowpass undoes the advance.
        delay = LinearNetwork(
            PadeDelay(theta, h.order),
            n // h.order,
            synapse=h.tau_recurrent,
            dt=dt,
            radii=h.radius,
            intercepts=nengo2.INTERCEPTS,
            **defaults | options,
        )
        pools = [ensemble.neurons for ensemble in delay.state.ensembles]
        return Reservoir(delay.input, pools, h.tau_readout)
