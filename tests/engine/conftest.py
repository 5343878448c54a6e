import warnings

import nengo
import numpy as np
import pytest
from nengo.builder import Model

import spikedyn
from spikedyn.engine import NotCompiledWarning


@pytest.fixture
def agree():
    """Hold the simulator to Nengo's without its optimizer, and return the probed data.

    `make` fills a new network for each, and may return a function that drives the simulator.
    """

    def run(simulator, make):
        with nengo.Network(seed=0) as network:
            drive = make()
        drive = drive if callable(drive) else lambda sim: sim.run(0.05)
        ours = simulator is not nengo.Simulator
        with warnings.catch_warnings(action="ignore", category=NotCompiledWarning):
            sim = simulator(network, model=Model(), progress_bar=False, optimize=ours)
        with sim:
            drive(sim)
        return [sim.data[probe] for probe in network.all_probes]

    def agree(make):
        theirs, ours = run(nengo.Simulator, make), run(spikedyn.Simulator, make)
        assert any(data.any() for data in theirs)
        for found, expected in zip(ours, theirs, strict=True):
            assert found.shape == expected.shape
            np.testing.assert_allclose(found, expected, 0, 1e-9 * abs(expected).max(initial=1e-6))
        return ours

    return agree
