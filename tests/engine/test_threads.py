"""Several threads, against one."""

import pickle
import threading

import nengo
import numpy as np
import pytest
from nengo.builder import Model
from nengo.dists import Uniform

import spikedyn
from spikedyn.engine import stages
from spikedyn.engine.building import sharing

pytestmark = pytest.mark.filterwarnings("ignore:Not compiled")


@pytest.fixture(autouse=True)
def share_everything(monkeypatch):
    monkeypatch.setattr(stages, "_LEAST_PART", 1)
    monkeypatch.setattr(sharing, "_MANY_RATES", 1)


def tangle(seed, python=lambda t, x: np.tanh(x)):
    """Ensembles of several kinds, wired at random, many of them into the same places."""
    rng = np.random.default_rng(seed)
    kinds = [nengo.LIF(), nengo.LIFRate(), nengo.PoissonSpiking(nengo.LIFRate())]
    with nengo.Network(seed=seed) as network:
        hub, pools = nengo.Node(size_in=4), []
        nengo.Connection(nengo.Node(nengo.processes.WhiteSignal(1, 20), size_out=4), hub)
        for i in range(12):
            noise = nengo.processes.WhiteNoise() if i == 5 else None
            pool = nengo.Ensemble(rng.integers(20, 90), 2, neuron_type=kinds[i % 3], noise=noise)
            nengo.Connection(hub[rng.permutation(4)[:2]], pool, synapse=None)
            nengo.Connection(pool, hub[i % 3 : i % 3 + 2], transform=0.1)
            for other in (pools[j] for j in rng.permutation(i)[:2]):
                nengo.Connection(other, pool, synapse=[None, 0.01][rng.integers(2)], transform=0.3)
                nengo.Connection(pool.neurons, other.neurons, transform=Uniform(-1e-4, 1e-4))
            pools.append(pool)
        for rule in (nengo.PES(), nengo.RLS()):
            conn = nengo.Connection(pools[0], pools[7], learning_rule_type=rule)
            nengo.Connection(pools[7], conn.learning_rule)
        nengo.Connection(pools[3], node := nengo.Node(python, size_in=2, size_out=2), synapse=None)
        nengo.Connection(node, pools[9], synapse=None)
        for target in (hub, *pools):
            nengo.Probe(target)
    return network


def opened(network, threads):
    return spikedyn.Simulator(network, model=Model(), progress_bar=False, threads=threads)


def probed(sim):
    return np.hstack([sim.data[probe] for probe in sim.model.probes])


def drive(sim):
    sim.run_steps(150)
    sim.step()
    for ensemble in sim.model.toplevel.ensembles[::4]:
        sim.data[ensemble].scaled_encoders[:5] = 0
    sim.run_steps(150)
    return probed(sim)


@pytest.mark.parametrize("seed", range(4))
def test_results_do_not_depend_on_the_threads(seed):
    network, results, before = tangle(seed), [], threading.active_count()
    for threads in (1, 2, 3):
        with opened(network, threads) as sim:
            results.append(drive(sim))
            assert threading.active_count() == before
    assert results[0].any(axis=0).all()
    assert all(np.array_equal(results[0], other) for other in results[1:])


@pytest.mark.parametrize("seed", range(4))
def test_the_parts_of_a_stage_may_run_in_any_order(seed, monkeypatch):
    """This shows that they are independent, however the threads happen to be timed."""
    network, divide, shared = tangle(seed), stages.divide, []

    def backwards(tables, graph, _):
        for stage in divide(tables, graph, 1000):
            shared.append(len(stage) > 1)
            yield [[op for part in reversed(stage) for op in part]]

    with opened(network, 1) as sim:
        expected = drive(sim)
    monkeypatch.setattr(stages, "divide", backwards)
    with opened(network, 1) as sim:
        assert np.array_equal(drive(sim), expected)
    assert sum(shared) > 3


def test_a_node_may_raise_or_edit_weights_while_helpers_work():
    def results(threads):
        def python(t, x):
            if round(1000 * t) == 30:
                for ensemble in network.ensembles:
                    encoders = sim.signals[sim.model.sig[ensemble]["encoders"]]
                    encoders.setflags(write=True)
                    encoders *= 0.5
            if round(1000 * t) == 60:
                raise KeyError
            return x

        network, before = tangle(0, python), threading.active_count()
        with opened(network, threads) as sim:
            with pytest.raises(KeyError):
                sim.run(0.1)
            assert threading.active_count() == before
            sim.run(0.05)
        return probed(sim)

    assert np.array_equal(results(1), results(2))


def test_a_pickle_keeps_the_threads():
    with opened(nengo.Network(), 3) as sim, pickle.loads(pickle.dumps(sim)) as copy:
        assert copy.threads == 3


@pytest.mark.parametrize("threads", [0, 1.5, "2"])
def test_threads_must_be_a_count(threads):
    with pytest.raises(nengo.exceptions.ValidationError, match="threads"):
        opened(nengo.Network(), threads)
