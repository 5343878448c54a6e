"""Tells whether JAX may have a GPU, without the cost of importing JAX."""

from importlib import metadata
from importlib.util import find_spec


def has_jax_plugin() -> bool:
    """Whether JAX may have a device other than the CPU. Every such device needs a plugin."""
    packaged = any(map(find_spec, ("jax_plugins", "libtpu")))
    return packaged or bool(metadata.entry_points(group="jax_plugins"))
