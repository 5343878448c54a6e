"""What a job takes from the user's shell and home folder.

Whatever could change a result or a figure is removed from the job, or is part of its cache key.
"""

import os
import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import ModuleSpec
from typing import Any

from spikedyn.pipeline import fingerprints

IN_KEY = {
    "numpy": (
        *("OPENBLAS_CORETYPE", "MKL_CBWR", "MKL_ENABLE_INSTRUCTIONS"),
        *("NPY_DISABLE_CPU_FEATURES", "NPY_ENABLE_CPU_FEATURES"),
    ),
    "numba": ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX"),
    "jax": ("JAX_PLATFORMS", "XLA_FLAGS"),
}
"""The variables that choose a processor or its instructions, by the package that reads them."""
_REMOVED = ("HYPEROPT_", "JAX_", "NPY_", "NUMBA_", "PANDAS_", "SCIPY_", "SKLEARN_", "XLA_")
# These say where caches go, and how a GPU's memory is reserved. They change no number.
_HARMLESS = ("NUMBA_CACHE_DIR", "JAX_COMPILATION_CACHE_DIR", "XLA_PYTHON_CLIENT_")
_THREADS = (
    *(f"{pool}_NUM_THREADS" for pool in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")),
    *("VECLIB_MAXIMUM_THREADS", "PJRT_NPROC"),
)
# No variable stops these libraries from reading a settings file in the working folder.
_AFTER_IMPORT: dict[str, Callable[[Any], Any]] = {
    "matplotlib": lambda module: module.rcdefaults(),
    "nengo.utils.paths": lambda paths: paths.nengorc.update(
        dict.fromkeys(paths.nengorc, os.devnull)
    ),
}


@cache
def isolate(threads: int) -> None:
    """Shut the user's settings out, and size every thread pool. Call it before NumPy loads."""
    kept = (*_HARMLESS, *(name for names in IN_KEY.values() for name in names))
    for name in list(os.environ):
        if name == "MATPLOTLIBRC" or (name.startswith(_REMOVED) and not name.startswith(kept)):
            del os.environ[name]
    os.environ.update(dict.fromkeys(_THREADS, str(threads)), MPLBACKEND="agg")
    if threads == 1:
        flags = os.environ.get("XLA_FLAGS", "")
        os.environ["XLA_FLAGS"] = f"{flags} --xla_cpu_multi_thread_eigen=false".strip()
    sys.meta_path.insert(0, _Resetter())


class _Resetter:
    """Runs each function of `_AFTER_IMPORT` as soon as its module has been imported."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec: Any = fingerprints.find_after(self, name, path) if name in _AFTER_IMPORT else None
        if spec:
            execute = spec.loader.exec_module
            spec.loader.exec_module = lambda module: (execute(module), _AFTER_IMPORT[name](module))
        return spec
