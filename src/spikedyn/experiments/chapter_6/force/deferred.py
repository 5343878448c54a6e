"""Recursive least squares that reads its matrices at most once a step, and seldom writes them."""

import numpy as np

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.experiments.chapter_6.force import kernels

_DEFERRED = 32


class DeferredRLS:
    """The rule of `networks.rls.Learner`, from weights of 0. The sizes are as `kernels` needs.

    A step adds ``-c outer(error, g)`` to the weights and ``-c outer(g, g)`` to P, with
    ``g = P @ r`` and ``c = 1 / (1 + r @ g)``. These terms are kept as their factors, and added in
    blocks. No output needs its own step's g, so one pass over half of P serves two steps.
    """

    def __init__(self, size_in: int, size_out: int, learning_rate: float) -> None:
        self._W, self._half = aligned_zeros((size_out, size_in)), kernels.half_identity(size_in)
        self._half *= learning_rate
        self._gains, self._errors = (
            aligned_zeros((_DEFERRED, size_in)),
            aligned_zeros((_DEFERRED, size_out)),
        )
        self._state = self._W, self._half, self._gains, self._errors, aligned_zeros(_DEFERRED)
        self._pair, self._scaled, self._held = (
            aligned_zeros((2, size_in)),
            aligned_zeros((_DEFERRED, size_in)),
            0,
        )

    def step(self, r: np.ndarray, target: np.ndarray, out: np.ndarray) -> None:
        """Put the weights' product with `r` in `out`, and then learn from `target`."""
        kernels.learn(*self._state, self._pair, self._held, r, target, out)
        self._held += 1
        if self._held == _DEFERRED:
            self._settle()

    def weights(self) -> np.ndarray:
        """The weights after the steps so far."""
        while self._held:  # a step without activity teaches nothing
            nothing = np.zeros(len(self._W))
            self.step(np.zeros(self._W.shape[1]), nothing, nothing)
        return self._W

    def _settle(self) -> None:
        scaled = np.multiply(-self._state[-1][:, None], self._gains, out=self._scaled)
        kernels.add_symmetric_outers(self._half, self._gains, scaled)
        kernels.add_outers(self._W, self._errors, scaled, 0)
        self._held = 0
