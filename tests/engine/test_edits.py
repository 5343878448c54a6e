"""Signals and probes that the user changes, between runs or from inside a node."""

import pickle

import nengo
import numpy as np
import pytest
import scipy.sparse

from spikedyn import synapses
from spikedyn.engine.running import simulate, simulator

RNG = np.random.RandomState(0)
DENSE = RNG.normal(size=(12, 12))
TRANSFORMS = {
    "dense": DENSE,
    "few rows": DENSE[:3],
    "one column": DENSE[:, :1],
    "one entry a row": np.eye(12)[::-1],
    "mostly zero": np.pad(DENSE[:2, :2], (0, 10)),
    "diagonal": DENSE[0],
    "scalar": 2.0,
    "sparse": nengo.Sparse((12, 12), init=scipy.sparse.csr_matrix(DENSE.clip(0))),
    "convolution": nengo.Convolution(2, (6, 2), kernel_size=(3,), strides=(1,)),
}


def overwrite(value, change):
    """Edit a signal's value, and lock it again."""
    array = value.data if scipy.sparse.issparse(value) else value
    locked = not array.flags.writeable
    if locked and array.base is not None:
        array.base.setflags(write=True)
    array.setflags(write=True)
    array[...] = change(array)
    array.setflags(write=not locked)


def noise(size):
    return nengo.Node(nengo.processes.WhiteNoise(scale=False), size_out=size)


@pytest.mark.parametrize("when", ["between runs", "between steps", "in a node", "held by a node"])
@pytest.mark.parametrize("name", TRANSFORMS)
def test_weights(agree, name, when):
    def make():
        transform, now = TRANSFORMS[name], {}
        transform = pickle.loads(pickle.dumps(transform))
        rows, columns = transform.shape if np.ndim(transform) == 2 else (12, 12)
        out = nengo.Node(size_in=getattr(transform, "size_out", rows))
        connection = nengo.Connection(noise(columns), out, transform=transform)
        nengo.Probe(out)

        def weights():
            return now["sim"].signals[now["sim"].model.sig[connection]["weights"]]

        def edit(t):
            if round(t * 1000) in (5, 8):
                change = np.negative if t > 0.006 else lambda w: w + 0.5
                overwrite(now["held"] if "held" in now else weights(), change)

        def drive(sim):
            now["sim"] = sim
            if when == "held by a node":
                now["held"] = weights()
            if "node" in when:
                return sim.run_steps(12)
            for _ in range(12):
                sim.step() if when == "between steps" else sim.run_steps(5)
                edit(sim.time if when == "between steps" else sim.time / 5)

        if "node" in when:
            nengo.Node(edit, size_out=0)
        return drive

    agree(make)


def test_encoders_edited_through_the_built_data_survive_a_reset(agree):
    def make():
        pool = nengo.Ensemble(20, 2)
        nengo.Connection(nengo.Node([0.5, 0.3]), pool)
        nengo.Probe(pool, synapse=0.005)

        def drive(sim):
            sim.run(0.01)
            sim.data[pool].scaled_encoders[:10] *= -1
            sim.reset()
            sim.run(0.02)
            sim.data[pool].scaled_encoders[...] = sim.data[pool].scaled_encoders[::-1].copy()
            sim.run(0.02)

        return drive

    agree(make)


@pytest.mark.parametrize(
    "synapse",
    [
        nengo.Lowpass(0.01),
        nengo.Alpha(0.01),
        nengo.Triangle(0.004),
        nengo.LinearFilter([0.5], [1, -0.5, 0, 0, 0], analog=False),
        synapses.Lowpass(0.01),
        synapses.DiscreteDelay(5),
    ],
    ids=str,
)
def test_every_signal_at_once(agree, synapse):
    """A state means what it does in Nengo, so the same edit has the same effect."""

    def make():
        pool = nengo.Ensemble(
            20, 2, neuron_type=nengo.AdaptiveLIF(), noise=nengo.processes.FilteredNoise()
        )
        out = nengo.Node(size_in=2)
        nengo.Connection(noise(2), pool, synapse=synapse)
        learned = nengo.Connection(pool, out, learning_rule_type=nengo.RLS(0.1))
        nengo.Connection(out, learned.learning_rule)
        nengo.Probe(out)
        nengo.Probe(pool, "input")

        def drive(sim):
            sim.run_steps(13)
            rng = np.random.RandomState(0)
            for op in sim.model.operators:
                state = getattr(op, "state", {})
                for signal in op.all_signals:
                    if signal.ndim and signal not in (state.get("Xi"), state.get("head")):
                        overwrite(sim.signals[signal], lambda x: x * rng.uniform(0.9, 1, x.shape))
            sim.signals[sim.model.step] = 100
            sim.run_steps(20)

        return drive

    agree(make)


def test_a_node_reads_and_writes_the_matrix_of_rls(agree):
    def make():
        pool, out, now = nengo.Ensemble(40, 1, neuron_type=nengo.LIFRate()), nengo.Node(None, 1), {}
        nengo.Connection(noise(1), pool)
        rule = nengo.Connection(pool, out, learning_rule_type=nengo.RLS(0.1)).learning_rule
        nengo.Connection(out, rule)

        def forget(t):
            if t < 0.02:
                return 0
            P = now["sim"].signals[now["sim"].model.sig[rule]["inv_gamma"]]
            P *= 1.01
            return P[1, 35]

        nengo.Probe(nengo.Node(forget))
        nengo.Probe(out)
        return lambda sim: (now.update(sim=sim), sim.run(0.05))

    agree(make)


@pytest.mark.parametrize("engines", [("compiled", "nengo"), ("nengo", "compiled")])
def test_a_delay_is_carried_from_one_simulator_to_another(engines):
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(np.cos), synapse=synapses.DiscreteDelay(5))
    first, second = (simulator(network, engine=engine) for engine in engines)
    with first, second:
        first.run_steps(7)
        for old, new in zip(first.model.operators, second.model.operators, strict=True):
            for source, target in zip(old.all_signals, new.all_signals, strict=True):
                second.signals[target] = first.signals[source]
        second.run_steps(13)
    np.testing.assert_allclose(second.data[probe], simulate(network, 0.02).data[probe][7:])


def test_probes_emptied_removed_and_thinned(agree):
    def make():
        probes = [nengo.Probe(noise(2)) for _ in range(5)]

        def drive(sim):
            sim.run_steps(10)
            sim.model.params[probes[0]] = []
            del sim.model.params[probes[1]][:-3]
            sim.model.params[probes[2]][:] = [np.ones(2)]
            sim.model.probes.remove(probes[3])
            probes[4].sample_every = 0.004
            sim.run_steps(10)
            sim.step()
            sim.run_steps(10)

        return drive

    assert [len(data) for data in agree(make)] == [21, 24, 22, 10, 15]


def _through_signals(sim, conn):
    return sim.signals[sim.model.sig[conn]["weights"]], True


def _through_data(sim, conn):
    return sim.data[conn].weights, True


def _through_the_model(sim, conn):
    return sim.model.params[conn].weights, False


@pytest.mark.parametrize("route", [_through_signals, _through_data, _through_the_model])
def test_a_large_matrix_edited_between_single_steps(agree, route):
    def make():
        pool = nengo.Ensemble(200, 1).neurons
        weights = nengo.dists.Gaussian(0, 1e-4)
        conn = nengo.Connection(pool, pool, transform=weights)
        nengo.Probe(conn)

        def drive(sim):
            for step in range(30):
                if step in (10, 20):
                    matrix, locks = route(sim, conn)
                    matrix.setflags(write=True)
                    matrix[::2] *= -2
                    matrix.setflags(write=not locks)
                sim.step()

        return drive

    agree(make)


@pytest.mark.parametrize("look", [lambda x: x, dict, lambda x: x.copy(), lambda x: dict(x.items())])
def test_a_large_matrix_of_rls_is_whole_when_it_is_looked_up(agree, look):
    matrices = []

    def make():
        pool, out = nengo.Ensemble(200, 1), nengo.Node(size_in=1)
        rule = nengo.Connection(pool, out, learning_rule_type=nengo.RLS(1e-2)).learning_rule
        nengo.Connection(nengo.Node(0.5), rule)
        nengo.Probe(out)

        def drive(sim):
            for _ in range(2):
                sim.run_steps(5)
                for _ in range(5):
                    sim.step()
                P = look(sim.signals)[sim.model.sig[rule]["inv_gamma"]]
                matrices.append(P.copy())
                P *= 2
            sim.run_steps(5)

        return drive

    agree(make)
    np.testing.assert_allclose(matrices[2:], matrices[:2], 0, 1e-12)
