"""Where a stack runs, and in what precision. JAX loads slowly, so it is asked only if need be."""

import os
import sys
from collections.abc import Sequence
from functools import cache

import numpy as np

from spikedyn.deep.layers import Layer
from spikedyn.deep.unroll import Runner, Unrolled
from spikedyn.utils.accelerators import has_jax_plugin


def precision() -> np.dtype:
    """Single, unless JAX is set to double."""
    if "jax" not in sys.modules and "JAX_ENABLE_X64" not in os.environ:
        return np.dtype(np.float32)
    import jax

    return np.dtype(jax.dtypes.canonicalize_dtype(float))


@cache
def accelerated() -> bool:
    """Whether JAX has a device other than the CPU."""
    if not has_jax_plugin():
        return False
    import jax

    return jax.default_backend() != "cpu"


def runner(layers: Sequence[Layer], shape: tuple[int, ...], *, learning: bool) -> Runner:
    """What runs these layers on inputs of about this shape, with gradients if `learning`."""
    if accelerated():
        from spikedyn.deep.scanned import Scanned

        return Scanned(tuple(layers))
    return Unrolled(layers, shape, precision(), learning)
