"""The boards, driven from an interpreter that has none of our dependencies."""

import ast
import subprocess
import sys
from pathlib import Path

import nengo
import numpy as np
import pytest
from nengo.exceptions import BuildError, SimulationError

from spikedyn.experiments.chapter_7.platforms import Pools
from spikedyn.experiments.chapter_7.pools import linear_network
from spikedyn.hardware import boards, selftest, worker
from spikedyn.hardware.backends import run
from spikedyn.networks import RollingWindow
from spikedyn.synapses import Lowpass

TUNING = {"max_rates": nengo.dists.Uniform(100, 120), "intercepts": nengo.dists.Uniform(-1, 0.5)}


def varied():
    """Functions, slices, a subnetwork, and classes of ours that the worker cannot import."""
    noise = nengo.processes.WhiteSignal(1, high=5, seed=0)
    with nengo.Network(seed=3) as network:
        window = RollingWindow(0.1, 40, noise, dimensions=2, synapse=Lowpass(0.1), **TUNING)
        nengo.Connection(nengo.Node(lambda t: np.sin(30 * t)), window.input, synapse=None)
        pool = nengo.Ensemble(30, 2, radius=2, **TUNING)
        nengo.Connection(window.state[1], pool[[0]], function=np.square)
        nengo.Probe(window.output, synapse=0.01)
        nengo.Probe(pool[0], sample_every=0.01)
        nengo.Probe(pool.neurons)
    return network


def assert_same(got, expected):
    for probe, rows in expected.items():
        assert rows.any()
        np.testing.assert_allclose(got[probe], rows, atol=1e-9)


@pytest.mark.parametrize("file", worker.FILES)
def test_the_worker_keeps_to_python_3_8_and_its_few_imports(file):
    source = (Path(worker.__file__).parent / file).read_text()
    tree = ast.parse(source, feature_version=(3, 8))
    # Python 3.8 parses list[int] and X | None, but cannot evaluate them.
    lazy = "from __future__ import annotations" in source
    for node in ast.walk(tree):
        annotation = getattr(node, "annotation", None) or getattr(node, "returns", None)
        assert lazy or not isinstance(annotation, ast.Subscript | ast.BinOp)
        if isinstance(node, ast.Call):
            assert "strict" not in [keyword.arg for keyword in node.keywords]
        if isinstance(node, ast.ImportFrom) and node.module.startswith("spikedyn"):
            folder = Path(*node.module.split(".")[2:])
            assert {(folder / f"{x.name}.py").as_posix() for x in node.names} <= set(worker.FILES)


def test_braindrop_is_given_the_same_network(install, board_python):
    python, network = board_python("braindrop"), varied()
    install("nengo_brainstorm")
    assert subprocess.run([python, "-c", "import scipy"], capture_output=True).returncode
    assert_same(run(network, 0.1, "braindrop", python=python), run(network, 0.1, "nengo"))


def test_braindrop_runs_the_experiments_network_with_its_solver(install, board_python):
    """This also holds under Nengo 2.8, which draws other neurons from the same seed."""
    install("nengo_brainstorm", "from_config = True")
    python, u, ends = board_python("braindrop"), np.ones(500), []
    tuning = {"neuron_type": "LIF", "max_rates": (200, 400), "intercepts": (-1, 0.9)}
    for reg in (0.01, 3):
        pools = Pools(neurons=200, tau=0.1, reg=reg, **tuning)
        network = linear_network(np.eye(1), 0.1 * np.eye(1), pools, u, 0.001, seed=0)
        ends.append(run(network, 0.5, "braindrop", python=python)[network.probes[0]][-100:].mean())
    assert ends[0] == pytest.approx(0.45, abs=0.03)
    assert ends[1] < 0.3  # decoders this small make the integrator leak


def test_loihi_is_given_the_emulators_network(install, board_python):
    python = board_python("loihi")
    network = varied()
    expected = run(network, 0.1, "loihi_emulator")
    install("nxsdk")
    assert_same(run(network, 0.1, "loihi", python=python), expected)


@pytest.mark.parametrize(("board", "sdk"), worker.SDKS.items())
def test_the_self_test_passes(install, board_python, monkeypatch, capsys, board, sdk):
    install(sdk)
    monkeypatch.setattr(sys, "argv", ["selftest", board, "--python", board_python(board)])
    assert (selftest.main(), capsys.readouterr().out) == (0, "passed\n")


def test_the_workers_failure_is_the_runs(install, board_python, integrator):
    python, (network, _) = board_python("braindrop"), integrator([1], 8)
    assert "No module named 'nxsdk'" in boards.probe("loihi", 600, python).reason
    install("nengo_brainstorm", "overflows = 3")
    with pytest.raises(SimulationError, match=r"Braindrop, in .*python: .*queues overflowed"):
        run(network, 0.01, "braindrop", python=python)
    with pytest.raises(SimulationError, match="Cannot start /no/python"):
        run(network, 0.01, "braindrop", python="/no/python")


def test_python_code_that_cannot_be_tabulated_is_refused(integrator):
    network, _ = integrator([1], 8)
    with network:
        nengo.Connection(network.ensembles[0], nengo.Node(lambda t, x: x, size_in=1, label="f"))
    with pytest.raises(BuildError, match=r"'f'.* cannot be sent to another interpreter"):
        run(network, 0.01, "braindrop", python="python")
