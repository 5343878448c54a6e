"""Vectors against NumPy, and caches against edits."""

import subprocess
import sys

import numpy as np
import pytest
from numba import njit

from spikedyn.compiled import vectors as v
from spikedyn.compiled.memory import aligned_empty, aligned_zeros
from spikedyn.temporal.kernels.simd import WIDTH, at, load, store


def test_operations_agree_with_numpy():
    @njit
    def compute(rows):
        x, y = load(at(rows, (0, 0)), 0), load(at(rows, (1, 0)), 0)
        store(at(rows, (2, 0)), 0, v.where((x > y) ^ (x <= 0), 2 / x - y, v.fma(x, 3, y)))
        store(at(rows, (3, 0)), 0, v.sqrt(v.maximum(x, 0)) * v.minimum(x, y))
        return v.total(x), v.largest(y), v.bits(x < y)

    rows = np.random.default_rng(0).normal(size=(4, WIDTH))
    x, y = rows[:2]
    assert compute(rows) == pytest.approx((x.sum(), y.max(), (x < y) @ 2 ** np.arange(WIDTH)))
    assert rows[2] == pytest.approx(np.where((x > y) ^ (x <= 0), 2 / x - y, 3 * x + y))
    assert rows[3] == pytest.approx(np.sqrt(x.clip(0)) * np.minimum(x, y))


@pytest.mark.parametrize("shape", [0, 5, (3, 7)])
def test_arrays_start_on_a_cache_line(shape):
    zeros, empty = aligned_zeros(shape, np.int16), aligned_empty(shape)
    assert np.array_equal(zeros, np.zeros(shape))
    assert (zeros.dtype, empty.shape) == (np.int16, zeros.shape)
    assert not zeros.size or zeros.ctypes.data % 64 == empty.ctypes.data % 64 == 0


def test_a_cached_kernel_follows_an_edit_to_what_it_calls(tmp_path):
    (tmp_path / "outer.py").write_text(
        "from numba import njit\n"
        "from inner import one\n"
        "from spikedyn.compiled.caching import stamped\n"
        "@njit(cache=True)\n@stamped\ndef two():\n    return 2 * one()\n"
        "print(two())\n"
    )
    for one in (1, 10):
        (tmp_path / "inner.py").write_text(f"import numba\none = numba.njit(lambda: {one})\n")
        assert int(subprocess.check_output([sys.executable, tmp_path / "outer.py"])) == 2 * one


def test_avx512_is_not_used_where_numba_is_told_to_avoid_it(monkeypatch):
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    code = "from spikedyn.compiled.vectors import AVX512; assert not AVX512"
    subprocess.run([sys.executable, "-c", code], check=True)
