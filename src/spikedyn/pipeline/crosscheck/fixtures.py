"""A pytest plugin under which nengolib's tests, written for Nengo 2.8, run on this library."""

import zlib
from functools import partial
from typing import Any
from unittest.mock import MagicMock

import nengo
import numpy as np
import pytest

import spikedyn

spikedyn.alias_nengolib()
nengo.rc["decoder_cache"]["enabled"] = "False"


@pytest.fixture(autouse=True)
def seed(request: pytest.FixtureRequest) -> int:
    """A hash of the test's name. It seeds NumPy too, for the networks that have no seed."""
    value = zlib.crc32(request.node.originalname.encode()) >> 2
    np.random.seed(value)
    return value


@pytest.fixture
def rng(seed: int) -> np.random.RandomState:
    return np.random.RandomState(seed + 1)


@pytest.fixture
def Simulator() -> Any:
    return partial(nengo.Simulator, progress_bar=False, optimize=False)


@pytest.fixture
def plt() -> MagicMock:
    return MagicMock()


@pytest.fixture(autouse=True)
def _unpatched() -> None:
    """A test of `patch` that fails leaves it on."""
    spikedyn.unpatch()


@pytest.fixture(autouse=True)
def _flat_signals(monkeypatch: pytest.MonkeyPatch) -> None:
    """Nengo's own `filt`, which the tests compare with, fails on a flat array under NumPy 2.4."""
    filt = nengo.synapses.Synapse.filt

    def as_column(self: Any, x: Any, *args: Any, **kwargs: Any) -> np.ndarray:
        if np.ndim(x) > 1:
            return filt(self, x, *args, **kwargs)
        return filt(self, np.reshape(x, (-1, 1)), *args, **kwargs)[:, 0]

    monkeypatch.setattr(nengo.synapses.Synapse, "filt", as_column)
