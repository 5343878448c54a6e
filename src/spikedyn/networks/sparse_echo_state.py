"""Echo state networks whose feedback is stored, and simulated, as a sparse matrix."""

from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from nengo.neurons import NeuronType
from scipy import sparse

from spikedyn.networks.network import Network
from spikedyn.networks.reservoir import Reservoir
from spikedyn.neurons import Tanh
from spikedyn.utils.checks import integer, positive


def spectral_radius(weights: sparse.csr_matrix) -> float:
    """The largest magnitude among a sparse square matrix's eigenvalues.

    The eigenvalues are found for each strongly connected component separately. The chains between
    components have defective eigenvalues of 0, which Arnoldi's iteration cannot resolve.
    """
    _, parts = sparse.csgraph.connected_components(weights, connection="strong")
    radius = abs(weights.diagonal()[np.bincount(parts)[parts] == 1]).max(initial=0)
    for part in np.flatnonzero(np.bincount(parts) > 1):
        block = weights[parts == part][:, parts == part]
        n = block.shape[0]
        if n <= 300 or block.nnz == n:  # a plain ring's eigenvalues all have one magnitude
            values = np.linalg.eigvals(block.toarray())
        else:  # many are nearly as large, so asking for only one can miss the largest
            values = sparse.linalg.eigs(
                block, 12, v0=np.ones(n), ncv=80, tol=1e-8, return_eigenvectors=False
            )
        radius = max(radius, abs(values).max())
    return float(radius)


class SparseEchoState(Network, Reservoir):
    """An `EchoState` in which each neuron has inputs from only `in_degree` random neurons.

    A step's time and the memory grow as ``n_neurons * in_degree``. For a connectivity of 20%,
    `in_degree` is a fifth of `n_neurons`. The other arguments are those of `EchoState`.

    Attributes
    ----------
    input : nengo.Node
    ensemble : nengo.Ensemble
    W_in, W_bias : ndarray
        The input and bias weights.
    W : scipy.sparse.csr_matrix
        The recurrent weights, whose spectral radius is `gain`.

    Examples
    --------
    >>> SparseEchoState(100, 1, in_degree=5, seed=0).W.nnz
    500
    """

    def __init__(
        self,
        n_neurons: int,
        dimensions: int,
        in_degree: int,
        *,
        recurrent_synapse: Any = 0.005,
        readout_synapse: Any = None,
        radii: Any = 1.0,
        gain: float = 1.25,
        neuron_type: NeuronType = Tanh(),
        include_bias: bool = True,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        n, size = integer("n_neurons", n_neurons), integer("dimensions", dimensions)
        k, gain = integer("in_degree", in_degree), positive("gain", gain, or_zero=True)
        if k > n:
            raise ValidationError(f"must not exceed the {n} neurons, got {k}", attr="in_degree")
        scales = [positive("radii", radius) for radius in np.ravel(radii).tolist()]
        if len(scales) not in (1, size):
            raise ValidationError(f"must be one number or {size}, got {radii!r}", attr="radii")
        super().__init__(label, seed, add_to_container)
        self.recurrent_synapse = recurrent_synapse
        rng = np.random.default_rng(np.random.randint(2**31 - 1) if seed is None else seed)
        self.W_in = rng.uniform(-0.5, 0.5, (n, size)) / scales
        self.W_bias = rng.uniform(-0.5, 0.5, (n, 1)) * bool(include_bias)
        heard = np.concatenate([np.sort(rng.choice(n, k, replace=False)) for _ in range(n)])
        entries = rng.uniform(-0.5, 0.5, n * k), heard, k * np.arange(n + 1)
        self.W = sparse.csr_matrix(entries, shape=(n, n))
        self.W *= gain / spectral_radius(self.W)

        ens_kwargs["seed"] = int(rng.integers(2**31 - 1))
        with self:
            self.input = nengo.Node(size_in=size, label="input")
            self.ensemble = nengo.Ensemble(n, 1, neuron_type=neuron_type, **ens_kwargs)
            neurons = self.ensemble.neurons
            for source, weights, synapse in [
                (self.input, self.W_in, None),
                (nengo.Node(1, label="bias"), self.W_bias, None),
                (neurons, nengo.Sparse((n, n), init=self.W), recurrent_synapse),
            ]:
                nengo.Connection(source, neurons, transform=weights, synapse=synapse)
        Reservoir.__init__(self, self.input, neurons, readout_synapse, network=self)
