import nengo
import numpy as np
from scipy.linalg import block_diag

from spikedyn.engine.running import playback, simulate, simulator
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.signal import LinearSystem
from spikedyn.synapses import Lowpass


class Population:
    """An array of one-dimensional ensembles, solved once and then run with many systems.

    Nengo takes several times as long to build the array as to run it. So each run uses one ensemble
    that is given the array's neurons and decoders, and that has nothing to solve.
    """

    def __init__(self, neurons_each: int, dimensions: int, seed: int, engine: str) -> None:
        array = nengo.networks.EnsembleArray(
            neurons_each, dimensions, seed=seed, **nengo2_ensemble()
        )
        with simulator(array, engine=engine) as sim:
            built = [sim.data[ensemble] for ensemble in array.ea_ensembles]
            readouts = [sim.data[c] for c in array.connections if c.post_obj is array.output]
        self.engine = engine
        self.decoders = block_diag(*(readout.weights for readout in readouts))
        self.tuning = {
            "neuron_type": array.ea_ensembles[0].neuron_type,
            "encoders": block_diag(*(ensemble.encoders for ensemble in built)),
            "gain": np.concatenate([ensemble.gain for ensemble in built]),
            "bias": np.concatenate([ensemble.bias for ensemble in built]),
        }

    def run(
        self, mapped: LinearSystem, synapse: LinearSystem, u: np.ndarray, dt: float, tau: float
    ) -> np.ndarray:
        """The output of a system that is mapped onto `synapse`, through a lowpass of `tau`."""
        q, n = self.decoders.shape
        with nengo.Network(seed=0) as network:  # the seed has no effect, since all is given
            x = nengo.Ensemble(n, q, eval_points=np.zeros((1, q)), **self.tuning)
            decoded, y = nengo.Node(size_in=q), nengo.Node(size_in=1)
            nengo.Connection(nengo.Node(playback(u, dt)), x, transform=mapped.B, synapse=synapse)
            nengo.Connection(x.neurons, decoded, transform=self.decoders, synapse=None)
            nengo.Connection(decoded, x, transform=mapped.A, synapse=synapse)
            nengo.Connection(decoded, y, transform=mapped.C, synapse=None)
            probe = nengo.Probe(y)
        sim = simulate(network, len(u) * dt, engine=self.engine, dt=dt)
        return Lowpass(tau).filt(sim.data[probe][:, 0], dt)
