"""The five reservoirs. Each is read out through a lowpass on every neuron."""

from typing import Any

import nengo
import numpy as np

from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.delay_params import NefValues, RandomValues
from spikedyn.experiments.chapter_6.delay_reservoir import delay_reservoir
from spikedyn.networks import EchoState, Reservoir
from spikedyn.neurons import Tanh, nengo2
from spikedyn.solvers import CompactLstsqL2

_NEURONS = {
    "esn": Tanh(),
    "lsm": nengo2.LIF,
    "nef_rate_lif": nengo.LIFRate(),
    "nef_rate_tanh": nengo.Tanh(),  # decoding needs varied tuning, which the ESN's unit lacks
    "nef_spiking_lif": nengo2.LIF,
}


class _CircularLawEchoState(EchoState):
    """Takes its spectral radius from the circular law, instead of computing it."""

    @staticmethod
    def _radius(weights: np.ndarray) -> float:
        return np.sqrt(len(weights) / 12)


def reservoir(
    p: Params,
    method: str,
    h: RandomValues | NefValues,
    n: int,
    seed: int,
    timed: bool = False,
    **options: Any,
) -> Reservoir:
    """A method's network of about `n` neurons. `options` go to the network's class.

    A network that is only `timed` is built by approximations that do not change a step's cost.
    """
    options["neuron_type"] = _NEURONS[method]
    if isinstance(h, NefValues):
        if timed:
            options["solver"] = CompactLstsqL2(reg=h.reg_recurrent)
        return delay_reservoir(p.theta, h, n, p.dt, seed, **options)
    options["intercepts"] = nengo2.INTERCEPTS
    return (_CircularLawEchoState if timed else EchoState)(
        n, 1, h.tau_recurrent, h.tau_readout, radii=h.radius, gain=h.gain, seed=seed, **options
    )
