"""Turning slices that nengo-loihi cannot build into transforms between whole objects."""

import nengo
import numpy as np
from nengo.ensemble import Neurons

from spikedyn.hardware import rewiring


def fold_into_transforms(network: nengo.Network) -> None:
    """Replace each connection that needs it by an equivalent one with a full matrix."""
    for c in network.all_connections:
        from_pool, from_neurons = rewiring.pool(c.pre_obj), isinstance(c.pre_obj, Neurons)
        to_pool, to_neurons = rewiring.pool(c.post_obj), isinstance(c.post_obj, Neurons)
        # nengo-loihi can send to part of a pool only from a decoded value to a decoded value.
        decoded = from_pool and not from_neurons and not to_neurons
        whole_post = to_pool and c.post is not c.post_obj and not decoded
        # It gives a neuron one axon for each connection, so a list cannot name a neuron twice.
        sources = np.arange(c.pre_obj.size_out)[c.pre_slice]
        whole_pre = from_neurons and len(set(sources)) < len(sources)
        # It takes a vector of weights from neurons to the host for a row, and not for a diagonal.
        diagonal = from_neurons and not to_pool and rewiring.weights(c).ndim == 1
        if whole_post or whole_pre or diagonal:
            pre, post, matrix = c.pre, c.post, rewiring.matrix(c)
            if whole_post:
                post, matrix = c.post_obj, np.eye(c.post_obj.size_in)[:, c.post_slice] @ matrix
            if whole_pre:
                pre, matrix = c.pre_obj, matrix @ np.eye(c.pre_obj.size_out)[c.pre_slice]
            rewiring.remove(network, [c])
            with network:
                new = rewiring.redirect(c, post, transform=matrix, pre=pre)
            new.synapse, new.seed, new.label = c.synapse, c.seed, c.label
