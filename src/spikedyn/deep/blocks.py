"""A layer of linear cells, advanced a block of steps at a time by matrix products.

Cell j follows x[t] = M x[t-1] + b u[t], and the layer decodes z[t] from all cells' states.
Decoding step by step costs ``order * units**2`` a step, more than a whole LSTM layer. Instead,
within a block of L steps the state is split into two solutions of that recurrence:

- The driven solution that ends on the negative of its start. It is a convolution that wraps
  around with a change of sign, so a Fourier transform at odd half-frequencies makes it one
  (units, inputs) product per frequency, whatever the order. That start is -g, where
  g = (I + M^L)^-1 sum_k M^(L-1-k) b u[k]. (Without the change of sign the inverse would be of
  I - M^L, which is nearly singular for a slow cell.)
- The free response M^(t+1) (x + g) to what remains of the true start x. It is smooth, so a few
  polynomials in t hold it to within rounding error, and only their coefficients are decoded.
"""

from functools import cache
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.ad_checkpoint import checkpoint_name

from spikedyn.deep.layers import Advance
from spikedyn.deep.products import Factor, multiply

BLOCK = 64
DECODED = "decoded"
"""Names z. A backward pass that keeps it need not repeat the largest products."""


@cache
def _polynomials() -> np.ndarray:
    """Orthonormal polynomials on the block's steps, as columns of rising degree."""
    return np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, BLOCK), BLOCK - 1))[0]


def _fourier() -> np.ndarray:
    """The orthogonal transform to (frequency, real or imaginary part) at odd half-frequencies."""
    phase = np.outer(np.arange(1, BLOCK, 2), np.arange(BLOCK)) * np.pi / BLOCK
    rows = np.stack([np.cos(phase), -np.sin(phase)], axis=1)
    return rows.reshape(BLOCK, BLOCK) * np.sqrt(2 / BLOCK)


def polynomials_needed(transition: np.ndarray, tolerance: float) -> int:
    """How many polynomials hold every entry of M^t, over a block, to within `tolerance`.

    The count is even, so that it seldom changes as M is trained. `BLOCK` of them hold anything.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        powers = [transition]
        while len(powers) < BLOCK:
            powers.append(transition @ powers[-1])
        residual = np.reshape(powers, (BLOCK, -1))
        for count in range(2, BLOCK, 2):
            pair = _polynomials()[:, count - 2 : count]
            residual = residual - pair @ (pair.T @ residual)
            if np.abs(residual).max() <= tolerance:
                return count
    return BLOCK


def block_recurrence(
    transitions: Array, drives: Array, encoders: Array, decoders: Array, rank: int
) -> Advance:
    """The function that advances the cells over a whole number of blocks, and decodes them.

    Parameters
    ----------
    transitions : (cells, order, order)
    drives : (cells, order)
        M and b of each cell.
    encoders : (inputs, cells)
    decoders : (cells, order, outputs)
    rank
        The number of polynomials, from `polynomials_needed` for the fastest cell.
    """
    (cells, order, outputs), inputs = decoders.shape, len(encoders)
    fourier = jnp.asarray(_fourier(), drives.dtype)
    smooth = jnp.asarray(_polynomials()[:, :rank], drives.dtype)

    identity = jnp.broadcast_to(jnp.eye(order, dtype=drives.dtype), transitions.shape)
    step = Factor.of(transitions)
    leap, powers = lax.scan(lambda m, _: (multiply(step, m), m), identity, length=BLOCK)
    wrapped = jnp.linalg.solve(identity + leap, drives[..., None])[..., 0]
    kernel = jnp.einsum("tjpq,jq->tjp", powers, wrapped)

    spectra = jnp.einsum("ft,tjp->fjp", fourier * (BLOCK / 2) ** 0.5, kernel)
    gains = jnp.einsum("fjp,jpo->foj", spectra, decoders) @ encoders.T
    real, imaginary = gains[0::2], gains[1::2]
    by_frequency = Factor.of(jnp.block([[real, -imaginary], [imaginary, real]]))

    coefficients = jnp.einsum("tr,tjpq->rjpq", smooth, powers) @ transitions
    free = jnp.einsum("rjpq,jpo->rojq", coefficients, decoders)
    by_polynomial = Factor.of(free.reshape(rank * outputs, cells * order))
    gather = Factor.of(jnp.einsum("tr,tjp->jpr", smooth, kernel[::-1]))
    encode, across = Factor.of(encoders.T), Factor.of(leap)
    to_spectrum, to_moments = Factor.of(fourier), Factor.of(smooth.T)
    to_steps = Factor.of(jnp.hstack([fourier.T, smooth]))

    def cross_block(state: Array, g: Array) -> tuple[Array, Array]:
        remainder = state + g
        return multiply(across, remainder) + g, remainder

    def advance(state: Any, x: Array) -> tuple[Any, Array]:
        blocks, batch = len(x) // BLOCK, x.shape[-1]
        columns = blocks * batch
        x = x.reshape(blocks, BLOCK, inputs, batch).transpose(1, 2, 0, 3).reshape(BLOCK, -1)
        driven = multiply(by_frequency, multiply(to_spectrum, x).reshape(-1, 2 * inputs, columns))

        moments = multiply(to_moments, x).reshape(rank, inputs, columns).swapaxes(0, 1)
        encoded = multiply(encode, moments.reshape(inputs, -1)).reshape(cells, rank, columns)
        g = multiply(gather, encoded).reshape(cells, order, blocks, batch)
        state, remainders = lax.scan(cross_block, state, g.transpose(2, 0, 1, 3))
        decaying = multiply(by_polynomial, remainders.transpose(1, 2, 0, 3).reshape(-1, columns))

        z = multiply(to_steps, jnp.vstack([driven.reshape(BLOCK, -1), decaying.reshape(rank, -1)]))
        z = z.reshape(BLOCK, outputs, blocks, batch).transpose(2, 0, 1, 3)
        return state, checkpoint_name(z.reshape(-1, outputs, batch), DECODED)

    return advance
