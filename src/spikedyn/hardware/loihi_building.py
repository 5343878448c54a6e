"""A faster build for nengo-loihi's emulator, with the same model to the last bit.

Its own functions still do all the arithmetic, but once for a matrix and not once for each row,
and once for decoders that several connections share.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import numpy as np
from nengo.solvers import LstsqL2
from nengo.utils.least_squares_solvers import Cholesky

from spikedyn.hardware import loihi_import


@contextmanager
def accelerated() -> Iterator[None]:
    """Replace parts of nengo-loihi's builder for a while."""
    builder = loihi_import.load().builder
    connection, discretize = builder.connection, builder.discretize
    stock = connection.Synapse, connection.solve_for_decoders, discretize.discretize_synapse
    connection.Synapse = _dense_synapse()
    connection.solve_for_decoders = partial(_solve_once, stock[1], {})
    discretize.discretize_synapse = partial(_discretize, stock[2])
    try:
        yield
    finally:
        connection.Synapse, connection.solve_for_decoders, discretize.discretize_synapse = stock


def _solve_once(
    solve: Any, known: dict[Any, Any], conn: Any, gain: Any, bias: Any, x: Any, y: Any, **rest: Any
) -> Any:
    solver = conn.solver
    if type(solver) is not LstsqL2 or type(solver.solver) is not Cholesky:  # it may be random
        return solve(conn, gain, bias, x, y, **rest)
    earlier = known.setdefault((conn.pre_obj, solver.reg, solver.solver.transpose), [])
    for points, targets, solved in earlier:
        if np.array_equal(targets, y) and np.array_equal(points, x):
            return solved
    earlier.append((x, y, solve(conn, gain, bias, x, y, **rest)))
    return earlier[-1][-1]


def _discretize(stock: Any, synapse: Any, *args: Any) -> None:
    if getattr(synapse, "matrix", None) is None:
        return stock(synapse, *args)
    with synapse.as_one_axon():
        stock(synapse, *args)


@cache
def _dense_synapse() -> type:
    class DenseSynapse(loihi_import.load().block.Synapse):  # type: ignore[misc]
        """If its weights are dense, `matrix` holds them, and each axon's are a view of a row."""

        matrix: Any = None

        def set_weights(self, weights: Any) -> None:
            if not isinstance(weights, np.ndarray) or not weights.size:
                return super().set_weights(weights)
            self.matrix = np.array(weights, dtype=np.float32, order="C")
            with self.as_one_axon():
                self._set_weights_indices(self.weights, self.indices, compression=3)

        @contextmanager
        def as_one_axon(self) -> Iterator[None]:
            """Show all the rows as the populations of one axon."""
            targets = np.arange(self.matrix.shape[1], dtype=np.int32)[None]
            self.weights = [self.matrix]
            self.indices = [np.broadcast_to(targets, self.matrix.shape)]
            yield
            self.weights, self.indices = list(self.matrix[:, None]), [targets] * self.n_axons

        def max_abs_weight(self) -> Any:
            return super().max_abs_weight() if self.matrix is None else np.abs(self.matrix).max()

        def bits(self) -> int:
            if self.matrix is None:
                return super().bits()
            return self.n_axons * self.synapse_cfg.bits_per_axon(self.matrix.shape[1])

    return DenseSynapse
