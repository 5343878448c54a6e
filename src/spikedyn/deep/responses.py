"""The matrices that advance linear cells by a block, and the chain rule back through them.

`spikedyn.deep.blocks` explains the method.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from spikedyn.deep.fourier import KERNEL_SPECTRUM
from spikedyn.deep.lanes import LANES
from spikedyn.deep.passes import BLOCK
from spikedyn.deep.powers import from_lanes, powers, pull_back_powers
from spikedyn.utils import checks


class Matrices(NamedTuple):
    """What a block is multiplied by, or the slopes by those."""

    gains: np.ndarray  # (channels, outputs, inputs)
    encode: np.ndarray  # (cells, inputs)
    gather: np.ndarray  # (cells, order, rank), from the moments of a cell's input to g
    leap: np.ndarray  # (cells, order, order), M^L
    free: np.ndarray  # (rank * outputs, cells * order)


@cache
def _polynomials() -> np.ndarray:
    """Orthonormal polynomials on the block's steps, as columns of rising degree."""
    return np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, BLOCK), BLOCK - 1))[0]


def _basis(responses: np.ndarray, tolerance: float) -> np.ndarray:
    """Enough polynomials to hold each column to within `tolerance`. `BLOCK` hold anything."""
    for count in range(2, BLOCK, 2):
        pair = _polynomials()[:, count - 2 : count]
        responses = responses - pair @ (pair.T @ responses)
        if np.abs(responses).max() <= tolerance:
            return _polynomials()[:, :count]
    return _polynomials()


def _fewer(basis: np.ndarray, coefficients: np.ndarray, tolerance: float) -> np.ndarray:
    """The combinations of the basis that hold the responses, and their slopes by the poles.

    A pole's slope is t times its response a step earlier, which a few cells' responses do not span.
    """
    columns = coefficients.swapaxes(0, 1).reshape(basis.shape[1], -1)
    ramp = basis[1:].T @ (np.linspace(0, 1, BLOCK)[1:, None] * basis[:-1])
    gram = columns @ columns.T
    gram = np.nan_to_num(gram + ramp @ gram @ ramp.T, posinf=0, neginf=0)  # it may have diverged
    energies, directions = np.linalg.eigh(gram)
    count = int(np.sum(energies > tolerance**2 * BLOCK * len(coefficients)))
    return directions[:, -max(count + count % 2, 2) :]


class Responses:
    """The `matrices` of a layer, and the `basis` (BLOCK, rank) in which its responses are held.

    Parameters
    ----------
    transitions : (cells, order, order)
    drives : (cells, order, 1)
        M and b of each cell.
    encoders : (inputs, cells)
    decoders : (cells, order, outputs)
    fastest
        The cell whose responses are the least smooth.
    """

    def __init__(
        self,
        transitions: np.ndarray,
        drives: np.ndarray,
        encoders: np.ndarray,
        decoders: np.ndarray,
        fastest: int,
    ) -> None:
        (cells, order, outputs), dtype = decoders.shape, decoders.dtype
        self.transitions, self.encoders, self.decoders = transitions, encoders, decoders
        self.powers = powers(transitions)
        leap = from_lanes(self.powers[:, -1], cells)

        group, lane = divmod(fastest, LANES)
        tolerance = 16 * float(np.finfo(dtype).eps)
        basis = _basis(self.powers[group, :-1, ..., lane].reshape(BLOCK, -1), tolerance)
        coefficients = basis.T @ self.powers[:, :-1].reshape(len(self.powers), BLOCK, -1)
        coefficients = from_lanes(coefficients.reshape(*coefficients.shape[:2], -1, LANES), cells)
        if dtype == np.float32:  # a Gram matrix needs twice the precision of its result
            mix = _fewer(basis, coefficients, tolerance)
            basis, coefficients = basis @ mix, mix.T @ coefficients
        self.exact_basis, self.basis, rank = basis, basis.astype(dtype), basis.shape[1]
        self.spectra = (KERNEL_SPECTRUM @ basis).astype(dtype)
        self.coefficients = coefficients.reshape(cells, rank * order, order)

        # The wrapped impulse response M^t (I + M^L)^-1 b, then that of the whole layer.
        self.unwrap = np.linalg.inv(np.eye(order) + leap)
        if max(np.abs(leap).max(), np.abs(self.unwrap).max()) * tolerance > 0.01:
            checks.warn(
                "DelayCells: these weights make a cell unstable, so that rounding spoils even its "
                "first outputs; lengthen theta, or pass method='zoh'"
            )
        self.wrapped = self.unwrap @ drives
        self.kernel = (self.coefficients @ self.wrapped).reshape(cells, rank, order).astype(dtype)
        self.decoded = (self.kernel @ decoders).reshape(cells, -1)
        self.mixed = (self.decoded.T @ encoders.T).reshape(rank, outputs, -1)
        gains = (self.spectra @ self.mixed.reshape(rank, -1)).reshape(-1, *self.mixed.shape[1:])

        # The free response starts one step on.
        moved = (self.coefficients @ transitions).reshape(cells, rank, order, order)
        self.moved = moved.transpose(0, 3, 1, 2).astype(dtype, "C").reshape(cells, -1, order)
        self._free = (self.moved @ decoders).reshape(cells * order, rank * outputs)
        self.matrices = Matrices(
            gains, encoders.T, self.kernel.mT, leap.astype(dtype), self._free.T.copy()
        )

    def transposes(self) -> Matrices:
        """The transpose of each matrix. The largest is laid out to be read in order."""
        return Matrices(*(matrix.mT for matrix in self.matrices))._replace(free=self._free)

    def pull_back(self, slopes: Matrices) -> tuple[np.ndarray, ...]:
        """The slopes by the four parameters, given those by the `transposes`."""
        (cells, order, outputs), rank = self.decoders.shape, self.basis.shape[1]
        free = slopes.free.reshape(cells, order * rank, outputs)
        moved = (free @ self.decoders.mT).reshape(cells, order, rank, order)
        moved = moved.transpose(0, 2, 3, 1).astype(float, "C").reshape(cells, -1, order)

        mixed = self.spectra.T @ slopes.gains.reshape(len(self.spectra), -1)
        mixed = mixed.reshape(rank, -1, outputs).swapaxes(0, 1).reshape(-1, rank * outputs)
        encoders = slopes.encode + mixed @ self.decoded.T
        decoded = (self.encoders.T @ mixed).reshape(cells, rank, outputs)
        decoders = self.moved.mT @ free + self.kernel.mT @ decoded
        kernel = (slopes.gather + decoded @ self.decoders.mT).reshape(cells, -1, 1).astype(float)

        drives = self.unwrap.mT @ (self.coefficients.mT @ kernel)
        coefficients = moved @ self.transitions.mT + kernel * self.wrapped.mT
        leap = slopes.leap.mT - drives * self.wrapped.mT
        transitions = pull_back_powers(
            self.powers, self.exact_basis, coefficients.reshape(cells, rank, -1), leap
        )
        return transitions + self.coefficients.mT @ moved, drives, encoders, decoders
