"""The matrices that advance Delay Network cells by a block, and backpropagation through them.

`spikedyn.deep.kernels.delay` explains the method and its symbols.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from spikedyn.deep.kernels.fourier import KERNEL_SPECTRUM
from spikedyn.deep.kernels.workspace import BLOCK
from spikedyn.utils import checks


class Matrices(NamedTuple):
    """The matrices that a block is multiplied by, or the gradients at those matrices."""

    gains: np.ndarray  # (channels, outputs, inputs)
    encode: np.ndarray  # (cells, inputs)
    gather: np.ndarray  # (cells, order, rank), from the moments of a cell's input to g
    leap: np.ndarray  # (cells, order, order), M^L
    free: np.ndarray  # (rank * outputs, cells * order)


def _doublings(order: int) -> list[tuple[slice, ...]]:
    """The steps of ``new = old @ top`` that fill a stack of powers of M, as slices of its rows."""
    steps = []
    for top in 2 ** np.arange((BLOCK - 1).bit_length()):
        count = min(top, BLOCK - top)
        spans = (top + 1, count), (1, count), (top, 1)
        steps.append(tuple(slice(first * order, (first + n) * order) for first, n in spans))
    return steps


def powers(matrices: np.ndarray) -> np.ndarray:
    """M^0 to M^BLOCK of each cell, stacked in the shape (cells, (BLOCK + 1) * order, order)."""
    cells, order, _ = matrices.shape
    out = np.empty((cells, (BLOCK + 1) * order, order))
    out[:, :order], out[:, order : 2 * order] = np.eye(order), matrices
    for new, old, top in _doublings(order):
        np.matmul(out[:, old], out[:, top], out=out[:, new])
    return out


def _backpropagate_powers(stacked: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    """The gradient at M, given the `gradient` at its `stacked` powers, which is overwritten."""
    order = stacked.shape[2]
    for new, old, top in reversed(_doublings(order)):
        gradient[:, old] += gradient[:, new] @ stacked[:, top].mT
        gradient[:, top] += stacked[:, old].mT @ gradient[:, new]
    return gradient[:, order : 2 * order]


@cache
def _polynomials() -> np.ndarray:
    """Orthonormal polynomials on the block's steps, as columns of rising degree."""
    return np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, BLOCK), BLOCK - 1))[0]


def _expand(responses: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """The first polynomials and their coefficients, up to the last one that any cell needs.

    Every cell is checked, because the shortest delay does not always need the highest degree.
    """
    coefficients = _polynomials().T @ responses
    needed = np.flatnonzero(np.abs(coefficients).max(axis=(0, 2)) > tolerance)
    count = needed.max(initial=0) // 2 * 2 + 2
    return _polynomials()[:, :count], coefficients[:, :count]


def _compress(basis: np.ndarray, coefficients: np.ndarray, tolerance: float) -> np.ndarray:
    """The principal components, in the basis, of the responses and of their derivatives.

    The derivative with respect to a pole is t times the response one step earlier. The responses
    of a few cells do not span it, so it is included to keep the gradients accurate.
    """
    columns = coefficients.swapaxes(0, 1).reshape(basis.shape[1], -1)
    ramp = basis[1:].T @ (np.linspace(0, 1, BLOCK)[1:, None] * basis[:-1])
    gram = columns @ columns.T
    gram = np.nan_to_num(gram + ramp @ gram @ ramp.T, posinf=0, neginf=0)  # it may have diverged
    energies, directions = np.linalg.eigh(gram)
    count = int(np.sum(energies > tolerance**2 * BLOCK * len(coefficients)))
    return directions[:, -max(count + count % 2, 2) :]


def _warn_of_rounding(leap: np.ndarray, unwrap: np.ndarray, tolerance: float) -> None:
    """Warn if a cell's two matrices can magnify the rounding error to 0.1% of its output."""
    first, second = (np.abs(matrix).max(axis=(1, 2), initial=1) for matrix in (leap, unwrap))
    if np.max(first * second) * tolerance > 1e-3:
        checks.warn(
            "DelayCells: these weights make a cell unstable, or so nearly unstable that rounding "
            "spoils its outputs; lengthen theta, or pass method='zoh'"
        )


class Responses:
    """A layer's `matrices`, and the `basis` (BLOCK, rank) that represents its cells' responses.

    Parameters
    ----------
    transitions : (cells, order, order)
    drives : (cells, order, 1)
        M and b of each cell.
    encoders : (inputs, cells)
    decoders : (cells, order, outputs)
    """

    def __init__(
        self,
        transitions: np.ndarray,
        drives: np.ndarray,
        encoders: np.ndarray,
        decoders: np.ndarray,
    ) -> None:
        (cells, order, outputs), dtype = decoders.shape, decoders.dtype
        self.transitions, self.encoders, self.decoders = transitions, encoders, decoders
        self.powers = powers(transitions)
        leap = self.powers[:, -order:]
        responses = self.powers[:, :-order].reshape(cells, BLOCK, -1)

        tolerance = 16 * float(np.finfo(dtype).eps)
        basis, coefficients = _expand(responses, tolerance)
        if dtype == np.float32:  # a Gram matrix needs twice the precision of its result
            mix = _compress(basis, coefficients, tolerance)
            basis, coefficients = basis @ mix, mix.T @ coefficients
        self.exact_basis, self.basis, rank = basis, basis.astype(dtype), basis.shape[1]
        self.spectra = (KERNEL_SPECTRUM @ basis).astype(dtype)
        self.coefficients = coefficients.reshape(cells, rank * order, order)

        # Each cell's wrapped impulse response is M^t (I + M^L)^-1 b. The layer's mixes them.
        self.unwrap = np.linalg.inv(np.eye(order) + leap)
        _warn_of_rounding(leap, self.unwrap, tolerance)
        self.wrapped = self.unwrap @ drives
        self.kernel = (self.coefficients @ self.wrapped).reshape(cells, rank, order).astype(dtype)
        self.decoded = (self.kernel @ decoders).reshape(cells, -1)
        self.mixed = (self.decoded.T @ encoders.T).reshape(rank, outputs, -1)
        gains = (self.spectra @ self.mixed.reshape(rank, -1)).reshape(-1, *self.mixed.shape[1:])

        # The free response M^(t+1) starts one step later than the stored powers.
        moved = (self.coefficients @ transitions).reshape(cells, rank, order, order)
        self.moved = moved.transpose(0, 3, 1, 2).astype(dtype, "C").reshape(cells, -1, order)
        self._free = (self.moved @ decoders).reshape(cells * order, rank * outputs)
        self.matrices = Matrices(
            gains, encoders.T, self.kernel.mT, leap.astype(dtype), self._free.T.copy()
        )

    def transposes(self) -> Matrices:
        """The transpose of each matrix. The largest one is contiguous, for speed."""
        return Matrices(*(matrix.mT for matrix in self.matrices))._replace(free=self._free)

    def backpropagate(self, grads: Matrices) -> tuple[np.ndarray, ...]:
        """The gradients at M, b, the encoders and the decoders, given those at the `transposes`."""
        (cells, order, outputs), rank = self.decoders.shape, self.basis.shape[1]
        free = grads.free.reshape(cells, order * rank, outputs)
        moved = (free @ self.decoders.mT).reshape(cells, order, rank, order)
        moved = moved.transpose(0, 2, 3, 1).astype(float, "C").reshape(cells, -1, order)

        mixed = self.spectra.T @ grads.gains.reshape(len(self.spectra), -1)
        mixed = mixed.reshape(rank, -1, outputs).swapaxes(0, 1).reshape(-1, rank * outputs)
        encoders = grads.encode + mixed @ self.decoded.T
        decoded = (self.encoders.T @ mixed).reshape(cells, rank, outputs)
        decoders = self.moved.mT @ free + self.kernel.mT @ decoded
        kernel = (grads.gather + decoded @ self.decoders.mT).reshape(cells, -1, 1).astype(float)

        drives = self.unwrap.mT @ (self.coefficients.mT @ kernel)
        coefficients = moved @ self.transitions.mT + kernel * self.wrapped.mT
        leap = grads.leap.mT - drives * self.wrapped.mT
        responses = self.exact_basis @ coefficients.reshape(cells, rank, -1)
        stacked = np.concatenate([responses.reshape(cells, -1, order), leap], axis=1)
        transitions = _backpropagate_powers(self.powers, stacked)
        return transitions + self.coefficients.mT @ moved, drives, encoders, decoders
