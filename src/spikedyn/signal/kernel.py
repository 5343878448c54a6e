"""The compiled loop behind `LinearSystem.filt`. Numba is slow to load, so import this late."""

import numpy as np
from numba import njit


@njit(cache=True)
def run_filter(
    At: np.ndarray, Bt: np.ndarray, C: np.ndarray, D: np.ndarray, X: np.ndarray, u: np.ndarray
) -> np.ndarray:
    """Advance each channel's state in `X` over `u`, as `Stepper` does. A and B are transposed."""
    steps, channels, inputs = u.shape
    order, early = len(At), D.size == 1 and not D.any()
    y = np.empty((steps, channels, len(C)))
    new = np.empty(order)
    for t in range(steps):
        for c in range(channels):
            for i in range(order):
                new[i] = 0.0
            for j in range(order):
                x = X[c, j]
                for i in range(order):
                    new[i] += At[j, i] * x
            for j in range(inputs):
                x = u[t, c, j]
                for i in range(order):
                    new[i] += Bt[j, i] * x
            for k in range(len(C)):
                total = 0.0
                for j in range(order):
                    total += C[k, j] * (new[j] if early else X[c, j])
                for j in range(inputs):
                    total += D[k, j] * u[t, c, j]
                y[t, c, k] = total
            for i in range(order):
                X[c, i] = new[i]
    return y
