"""The cache of machine code, with a loop that is quick to compile in place of the real one."""

import sys
from types import SimpleNamespace

import numpy as np
import pytest

from spikedyn.compiled.native import Library
from spikedyn.engine import native
from spikedyn.pipeline import imports
from spikedyn.utils.paths import PACKAGE


@pytest.fixture
def load(monkeypatch, tmp_path, caplog):
    """Load the loop as a new process would, check that it runs, and return what was said."""
    from spikedyn.engine.kernels.primitives import integers, kernel

    def walk(address):
        integers(address)[0] += 1

    loop = SimpleNamespace(walk=kernel(walk))
    monkeypatch.setitem(sys.modules, "spikedyn.engine.kernels.loop", loop)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def load():
        caplog.clear()
        control = np.array([41])
        Library([], native._find).call("loop.walk", control.ctypes.data)
        assert control[0] == 42
        return caplog.text

    return load


def test_the_pipeline_sees_every_kernel():
    files = (PACKAGE / "engine/kernels").glob("[a-z]*.py")
    kernels = {f"spikedyn.engine.kernels.{path.stem}" for path in files}
    assert kernels <= imports.closure("spikedyn.engine.native")


def test_only_the_first_use_compiles_and_it_says_so(load):
    assert "is compiling" in load()
    assert load() == ""


@pytest.mark.parametrize("damage", [lambda code: b"", lambda code: code[:-9] + b"123456789"])
def test_damaged_code_is_compiled_again(load, tmp_path, damage):
    load()
    (path,) = (tmp_path / "cache").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert "is compiling" in load()
    assert load() == ""


def test_a_folder_that_cannot_be_written_is_named_with_the_remedy(load, tmp_path):
    (tmp_path / "cache").write_text("a file, in the folder's place")
    assert f"{tmp_path / 'cache'}, so every process will compile it. Set NUMBA_CACHE_DIR" in load()
