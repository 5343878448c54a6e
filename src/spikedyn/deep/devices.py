"""Where a stack runs, and in what precision. JAX loads slowly, so it is asked only if need be."""

import os
import sys
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from importlib.util import find_spec

import numpy as np

from spikedyn.deep.layers import Layer
from spikedyn.deep.unroll import Runner, Unrolled


def precision() -> np.dtype:
    """Single, unless JAX is set to double."""
    if "jax" not in sys.modules and "JAX_ENABLE_X64" not in os.environ:
        return np.dtype(np.float32)
    import jax

    return np.dtype(jax.dtypes.canonicalize_dtype(float))


@cache
def accelerated() -> bool:
    """Whether JAX has a device other than the CPU. Every such device needs a plugin."""
    packaged = any(map(find_spec, ("jax_plugins", "libtpu")))
    if not (packaged or metadata.entry_points(group="jax_plugins")):
        return False
    import jax

    return jax.default_backend() != "cpu"


def runner(layers: Sequence[Layer], shape: tuple[int, ...], *, learning: bool) -> Runner:
    """What runs these layers on inputs of about this shape, with gradients if `learning`."""
    if accelerated():
        from spikedyn.deep.scanned import Scanned

        return Scanned(tuple(layers))
    return Unrolled(layers, shape, precision(), learning)
