"""SciPy's Cholesky factorisation, called so that other threads can run meanwhile."""

import ctypes
from collections.abc import Callable
from functools import cache

import numpy as np

from spikedyn.compiled.memory import address


@cache
def _dpotrf() -> Callable[..., None]:
    """LAPACK's function, from the table that SciPy publishes for compiled code."""
    from scipy.linalg import cython_lapack

    capsule, python = cython_lapack.__pyx_capi__["dpotrf"], ctypes.pythonapi
    name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", python))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    function = pointer(("PyCapsule_GetPointer", python))(capsule, name(capsule))
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 5)(function)


def cholesky(G: np.ndarray) -> None:
    """Replace the upper triangle of a symmetric matrix with U, for which ``U.T @ U`` is G."""
    assert G.shape == (len(G), len(G))
    assert G.dtype == np.float64
    assert G.flags.c_contiguous
    size, failed = ctypes.byref(ctypes.c_int(len(G))), ctypes.c_int()
    _dpotrf()(b"L", size, address(G), size, ctypes.byref(failed))  # LAPACK sees the transpose
    if failed.value:
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
