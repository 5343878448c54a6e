"""Kernels survive a damaged cache, and a machine where none can be written."""

import os
import subprocess
import sys

import pytest

from spikedyn.utils.paths import PACKAGE

PROGRAM = """
from spikedyn.compiled.caching import kernel

@kernel()
def double(x):
    return 2 * x

print(double(21), sum(double.stats.cache_hits.values()))
"""


def run(folder, **variables):
    (folder / "program.py").exists() or (folder / "program.py").write_text(PROGRAM)
    env = os.environ | {"PYTHONPATH": str(PACKAGE.parent)} | variables
    command = [sys.executable, folder / "program.py"]
    return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout


def zero_the_middle(data):
    third = len(data) // 3
    return data[:third] + bytes(third) + data[2 * third :]


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [("*.nb?", lambda data: b""), ("*.nbc", lambda data: data[:99]), ("*.nbc", zero_the_middle)],
)
def test_a_damaged_cache_is_replaced(tmp_path, pattern, damage):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run(tmp_path, **cache)
    for path in tmp_path.rglob(pattern):
        path.write_bytes(damage(path.read_bytes()))
    assert run(tmp_path, **cache) == "42 0\n"
    assert run(tmp_path, **cache) == "42 1\n"


def test_a_kernel_runs_where_no_folder_can_be_written(tmp_path):
    (file := tmp_path / "__pycache__").touch()  # a file in a folder's place stops even root
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(file))
    assert run(tmp_path, **nowhere) == "42 0\n"


def test_no_kernel_uses_numbas_own_cache():
    users = [path.name for path in PACKAGE.rglob("*.py") if "cache=True" in path.read_text()]
    assert users == ["caching.py"]
