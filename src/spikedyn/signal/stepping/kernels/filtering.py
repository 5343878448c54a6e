"""The compiled loop of `run_filter`, which `spikedyn.compiled.native` loads."""

from typing import Any

from numba import njit

_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


@njit(**_NO_WRAPPERS)
def run_filter(
    steps: int,
    channels: int,
    order: int,
    inputs: int,
    outputs: int,
    update: Any,
    X: Any,
    u: Any,
    y: Any,
    new: Any,
) -> None:
    """Advance each channel's state in `X` over `u`. The arrays are flat pointers.

    `update` takes ``[x; u]`` to ``[x; y]``. It is stored by columns. `new` is scratch space
    for one column.
    """
    width = order + outputs
    for t in range(steps):
        for c in range(channels):
            for i in range(width):
                new[i] = 0.0
            for j in range(order + inputs):
                x = X[c * order + j] if j < order else u[(t * channels + c) * inputs + j - order]
                for i in range(width):
                    new[i] += update[j * width + i] * x
            for i in range(order):
                X[c * order + i] = new[i]
            for k in range(outputs):
                y[(t * channels + c) * outputs + k] = new[order + k]
