"""A faster, approximate run of an echo state network, for those who ask for it."""

import nengo
import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.networks.echo_state import EchoState
from spikedyn.networks.sparse_echo_state import SparseEchoState
from spikedyn.neurons import Tanh
from spikedyn.utils.checks import positive


def rounded_activity(esn: EchoState | SparseEchoState, u: np.ndarray, dt: float) -> np.ndarray:
    """The filtered outputs of a tanh ESN whose recurrent weights are rounded to 16 bits.

    The network starts from rest, and follows ``r = tanh(W_in u + W_bias + lowpass(W r))``. The
    result is r behind the readout's lowpass. ``esn.run`` computes the same without rounding.

    Parameters
    ----------
    esn : EchoState or SparseEchoState
        It must have the default neurons, and both of its synapses must be given as time constants.
    u : ndarray
        The input, a row per step.
    dt : float
        The time step.
    """
    from spikedyn.networks.kernels.echo import run_rounded  # Numba is slow to load

    units, readout = esn.ensemble, esn.readout_synapse
    own = any(value is not None for value in (units.gain, units.bias, units.noise))
    if type(units.neuron_type) is not Tanh or own or type(readout) is not nengo.Lowpass:
        raise ValidationError(
            "must have the default tanh units and a lowpass readout; use its run method", attr="esn"
        )
    taus = positive("recurrent_synapse", esn.recurrent_synapse), readout.tau
    inputs, drive = np.hstack([esn.W_in, esn.W_bias]), np.column_stack([u, np.ones(len(u))])
    if drive.shape[1] != inputs.shape[1] or not np.isfinite(drive).all():
        raise ValidationError(f"must be finite, with shape (steps, {esn.size_in})", attr="u")
    weights = esn.W if isinstance(esn.W, np.ndarray) else esn.W.toarray()
    return run_rounded(weights, inputs, drive, *np.exp(-positive("dt", dt) / np.array(taus)))
