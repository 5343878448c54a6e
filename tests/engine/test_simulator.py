import gc
import hashlib
import os
import pickle
import subprocess
import sys
import tracemalloc
import weakref
from importlib.metadata import entry_points
from pathlib import Path

import nengo
import numpy as np
import pytest
from nengo.exceptions import SimulationError, SimulatorClosed

import spikedyn
from spikedyn.engine import NotCompiledWarning
from spikedyn.engine.running import simulate
from spikedyn.synapses import DiscreteDelay


def learner(sample_every=None):
    with nengo.Network(seed=0) as network:
        u = nengo.Node(nengo.processes.WhiteSignal(1, 10, seed=1))
        pool, out = nengo.Ensemble(70, 1), nengo.Node(size_in=1)
        nengo.Connection(u, pool, synapse=DiscreteDelay(6))
        rule = nengo.Connection(pool, out, learning_rule_type=nengo.RLS(1e-2)).learning_rule
        nengo.Connection(out, rule)
        return network, nengo.Probe(out, sample_every=sample_every)


def test_the_data_does_not_depend_on_how_the_run_is_cut():
    network, probe = learner(sample_every=0.0035)
    with spikedyn.Simulator(network) as sim:
        assert len(sim.data[probe]) == 0
        sim.step()
        sim.run_steps(36)
        early = sim.data[probe]
        sim.run(0.163)
    with spikedyn.Simulator(network) as whole:
        whole.run(0.2)
    np.testing.assert_array_equal(sim.data[probe], whole.data[probe])
    np.testing.assert_array_equal(early, whole.data[probe][:10])
    assert len(sim.trange(sample_every=0.0035)) == len(sim.data[probe])
    assert (sim.n_steps, sim.time) == (200, pytest.approx(0.2))
    assert not sim.data[probe].flags.writeable
    with pytest.raises(SimulatorClosed):
        sim.step()


def test_learning_matches_nengo_when_only_the_result_is_probed():
    network, probe = learner()
    ours, theirs = (simulate(network, 0.2, engine=e).data[probe] for e in ("compiled", "nengo"))
    np.testing.assert_allclose(ours, theirs, atol=1e-9)


def test_reset_repeats_or_reseeds_and_leaves_old_data_alone():
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(nengo.processes.WhiteNoise()), synapse=DiscreteDelay(3))

    def runs(kind):
        with kind(network, seed=1) as sim:
            for seed in (None, None, 2):
                sim.reset(seed)
                sim.run(0.02)
                yield sim.data[probe]

    first, again, other = ours = list(runs(spikedyn.Simulator))
    np.testing.assert_array_equal(first, again)
    assert not np.allclose(first, other)
    np.testing.assert_array_equal(ours, list(runs(nengo.Simulator)))


def test_clearing_probes_and_pickling_in_mid_run():
    network, probe = learner()
    with spikedyn.Simulator(network) as whole:
        whole.run(0.1)
    expected = whole.data[probe]
    with spikedyn.Simulator(network) as sim:
        sim.run(0.05)
        with pickle.loads(pickle.dumps(sim)) as resumed:
            resumed.run(0.05)
        sim.clear_probes()
        sim.run(0.05)
    np.testing.assert_array_equal(sim.data[probe], expected[50:])
    np.testing.assert_array_equal(resumed.data[resumed.model.probes[0]], expected)


class Doubled(nengo.LIFRate):
    def step(self, dt, J, output):
        output[...] = 2 * J


def test_what_is_not_compiled_is_right_and_named_in_one_warning():
    with nengo.Network(seed=0) as network:
        square = nengo.Node(lambda t, x: x**2, size_in=1, label="square")
        doubled = nengo.Ensemble(3, 1, neuron_type=Doubled(), label="doubled")
        post = nengo.Ensemble(10, 1)
        nengo.Connection(nengo.Node(np.cos), square)
        nengo.Connection(square, doubled)
        nengo.Connection(
            doubled,
            post,
            solver=nengo.solvers.LstsqL2(weights=True),
            learning_rule_type=nengo.Oja(),
        )
        probe = nengo.Probe(post.neurons, "voltage")
    with pytest.warns(NotCompiledWarning) as caught:
        ours = simulate(network, 0.05)
    (message,) = (str(w.message) for w in caught if w.category is NotCompiledWarning)
    assert all(name in message for name in ("square", "doubled"))
    assert "Oja" not in message
    np.testing.assert_allclose(
        ours.data[probe], simulate(network, 0.05, engine="nengo").data[probe], atol=1e-9
    )


def test_a_loop_closed_through_python_is_not_evaluated_ahead():
    world = {}
    with nengo.Network() as network:
        sensor = nengo.Node(lambda t: world.get("x", 0) + 1)
        nengo.Connection(
            sensor, nengo.Node(lambda t, x: world.update(x=x[0]), size_in=1), synapse=None
        )
        probe = nengo.Probe(sensor)
    world.clear()
    with pytest.warns(NotCompiledWarning):
        np.testing.assert_array_equal(simulate(network, 0.03).data[probe][:, 0], np.arange(1, 31))


def test_single_precision_runs_through_nengo(monkeypatch):
    monkeypatch.setitem(nengo.rc["precision"], "bits", "32")
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(lambda t: t))
    with pytest.warns(NotCompiledWarning, match="float64"):
        sim = simulate(network, 0.01)
    np.testing.assert_allclose(sim.data[probe][:, 0], sim.trange(), rtol=1e-6)


@pytest.mark.parametrize(
    ("late", "error"),
    [
        (lambda: np.nan, SimulationError),
        (lambda: "x", SimulationError),
        (lambda: 1 / 0, ZeroDivisionError),
    ],
)
def test_a_failing_input_keeps_the_steps_before_it(late, error):
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(lambda t: 1 if t < 0.0405 else late()))
    with spikedyn.Simulator(network) as sim, pytest.raises(error):
        sim.run(0.1)
    assert sim.n_steps == len(sim.data[probe]) == 40


def test_divergence_is_an_error():
    with nengo.Network() as network:
        x = nengo.Node(size_in=2, label="state")
        nengo.Connection(nengo.Node([1, 0]), x)
        nengo.Connection(x, x, transform=[[1e9, -1e9], [1e9, 1e9]])
        nengo.Probe(x)
    with pytest.raises(FloatingPointError, match="state"):
        simulate(network, 1)


def test_memory_does_not_grow_with_the_length_of_the_run():
    with nengo.Network() as network:
        nengo.Probe(nengo.Node(nengo.processes.WhiteSignal(1, 5), size_out=20), sample_every=100)
    with spikedyn.Simulator(network) as sim:
        sim.step()
        tracemalloc.start()
        sim.run_steps(1_000_000)  # 160 MB of input
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 10e6


def product():
    with nengo.Network(seed=0) as network:
        inner = nengo.networks.Product(20, 3)
        nengo.Connection(nengo.Node(nengo.processes.WhiteNoise(), size_out=3), inner.input_a)
        nengo.Probe(inner.output)
    return network


def digest():
    sim = simulate(product(), 0.2)
    return hashlib.sha256(sim.data[sim.model.probes[0]].tobytes()).hexdigest()


def test_other_processes_agree_and_load_the_loop_without_numba():
    expected = digest()
    code = (
        "import hashlib, pickle, sys; from spikedyn.engine.running import simulate;"
        "sim = simulate(pickle.load(sys.stdin.buffer), 0.2);"
        "print(hashlib.sha256(sim.data[sim.model.probes[0]].tobytes()).hexdigest());"
        "print(*{'numba', 'scipy.signal'} & set(sys.modules))"
    )
    environment = {**os.environ, "PYTHONPATH": str(Path(spikedyn.__file__).parents[1])}
    for seed in "12":
        job = subprocess.run(
            [sys.executable, "-c", code],
            env={**environment, "PYTHONHASHSEED": seed},
            input=pickle.dumps(product()),
            capture_output=True,
        )
        assert job.stdout.decode().split() == [expected], job.stderr
        assert b"compiling" not in job.stderr


def test_closing_frees_the_signals_at_once():
    gc.disable()
    try:
        with spikedyn.Simulator(learner()[0], progress_bar=False) as sim:
            sim.run(0.01)
            memory = weakref.ref(sim.signals.vectors.base)
        assert memory() is None
    finally:
        gc.enable()


def test_a_probe_of_a_sparse_matrix_is_left_to_nengo():
    with nengo.Network() as network:
        transform = nengo.Sparse((2, 2), indices=[[0, 1]], init=[3.0])
        connection = nengo.Connection(
            nengo.Node([1, 2]), nengo.Node(size_in=2), transform=transform
        )
        probe = nengo.Probe(connection, "weights")
    assert [matrix[0, 1] for matrix in simulate(network, 0.004).data[probe]] == [3] * 4


def test_is_registered_as_a_backend():
    (point,) = entry_points(group="nengo.backends", name="spikedyn")
    assert point.load() is spikedyn.Simulator


@pytest.mark.parametrize("steps", [1, 50])
def test_a_progress_bar_is_shown_and_closed_without_a_nap(steps, monkeypatch):
    naps, shown = [], []

    class Bar(nengo.utils.progress.ProgressBar):
        def update(self, progress):
            shown.append((progress.name_during, progress.finished))

    monkeypatch.setattr(nengo.utils.progress.time, "sleep", naps.append)
    with spikedyn.Simulator(learner()[0], progress_bar=Bar()) as sim:
        sim.run_steps(steps)
    assert ("Building", True) in shown
    assert shown[-1] == ("Simulating", True)
    assert not naps
