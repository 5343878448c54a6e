"""Echo state networks (Jaeger 2001) and, with spiking neurons, liquid state machines."""

import hashlib
from contextlib import suppress
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from nengo.neurons import NeuronType
from numpy.typing import ArrayLike
from scipy import sparse

from spikedyn.networks.network import Network
from spikedyn.networks.reservoir import Reservoir
from spikedyn.neurons import Tanh
from spikedyn.utils.checks import integer, positive
from spikedyn.utils.random import random_state

_spectral_radii: dict[bytes, float] = {}


def _largest_magnitude(weights: np.ndarray) -> float:
    """The largest magnitude among the eigenvalues of a dense random matrix."""
    if (n := len(weights)) > 300:
        with suppress(sparse.linalg.ArpackError):
            # Many eigenvalues are nearly as large, so asking for only one can miss the largest.
            edge = sparse.linalg.eigs(
                weights, 4, v0=np.ones(n), ncv=80, tol=1e-9, return_eigenvectors=False
            )
            return abs(edge).max()
    return abs(np.linalg.eigvals(weights)).max()


def _spectral_radius(weights: np.ndarray) -> float:
    """`_largest_magnitude`, cached: it dominates the build, and a search reuses its matrices."""
    digest = hashlib.sha256(weights.data).digest()
    if digest not in _spectral_radii:
        _spectral_radii[digest] = _largest_magnitude(weights)
    return _spectral_radii[digest]


class EchoState(Network, Reservoir):
    """A pool of neurons with dense random feedback, and `Reservoir`'s `train` and `run`.

    All weights are drawn from U(-0.5, 0.5), and then scaled.

    Parameters
    ----------
    n_neurons : int
    dimensions : int
        The size of the input, which arrives unfiltered.
    recurrent_synapse, readout_synapse : optional
        Filter the neurons' output, for the feedback and for the readout.
    radii : array_like, optional
        Divides the input.
    gain : float, optional
        The spectral radius of the recurrent weights.
    rng : numpy.random.RandomState or numpy.random.Generator, optional
        Draws the weights; by default from `seed`, or from NumPy's global generator.
    neuron_type : nengo.neurons.NeuronType, optional
        `nengo.LIF` makes a liquid state machine.
    include_bias : bool, optional
        Add a random constant input to each neuron.
    ens_seed : int, optional
        Seeds the ensemble; by default drawn from `rng`.
    label, seed, add_to_container
        As for `nengo.Network`.
    **ens_kwargs
        For the ensemble.

    Attributes
    ----------
    input : nengo.Node
    ensemble : nengo.Ensemble
    W_in, W_bias, W : ndarray
        The input, bias and recurrent weights.
    """

    _radius = staticmethod(_spectral_radius)

    def __init__(
        self,
        n_neurons: int,
        dimensions: int,
        recurrent_synapse: Any = 0.005,
        readout_synapse: Any = None,
        radii: ArrayLike = 1.0,
        gain: float = 1.25,
        rng: Any = None,
        neuron_type: NeuronType = Tanh(),
        include_bias: bool = True,
        ens_seed: int | None = None,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        n, self.dimensions = integer("n_neurons", n_neurons), integer("dimensions", dimensions)
        self.gain = positive("gain", gain, or_zero=True)
        if np.shape(radii) not in ((), (dimensions,)) or not np.all(np.asarray(radii) > 0):
            raise ValidationError(
                f"must be one positive number or {dimensions}, got {radii!r}", attr="radii"
            )
        super().__init__(label, seed, add_to_container)
        self.rng = (
            np.random.RandomState(seed) if rng is None and seed is not None else random_state(rng)
        )
        self.recurrent_synapse, self.radii = recurrent_synapse, radii
        self.neuron_type, self.include_bias = neuron_type, include_bias

        self.W_in = self.rng.uniform(-0.5, 0.5, (n, dimensions)) / np.asarray(radii)
        self.W_bias = self.rng.uniform(-0.5, 0.5, (n, 1)) if include_bias else np.zeros((n, 1))
        self.W = self.rng.uniform(-0.5, 0.5, (n, n))
        self.W *= gain / self._radius(self.W)
        if ens_seed is None:
            ens_seed = self.rng.randint(2**31 - 1)

        with self:
            self.input = nengo.Node(size_in=dimensions, label="input")
            self.ensemble = nengo.Ensemble(
                n, 1, neuron_type=neuron_type, seed=ens_seed, **ens_kwargs
            )
            neurons = self.ensemble.neurons
            nengo.Connection(self.input, neurons, transform=self.W_in, synapse=None)
            if include_bias:
                nengo.Connection(
                    nengo.Node(1, label="bias"), neurons, transform=self.W_bias, synapse=None
                )
            nengo.Connection(neurons, neurons, transform=self.W, synapse=recurrent_synapse)
        Reservoir.__init__(self, self.input, neurons, readout_synapse, network=self)
