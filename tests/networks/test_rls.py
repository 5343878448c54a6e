import nengo
import numpy as np
import pytest

from spikedyn.engine.running import playback, simulator
from spikedyn.networks.rls import Learner

N, STEPS, DT, RATE = 40, 200, 0.001, 0.3
rng = np.random.default_rng(0)
CURRENTS, TARGETS = rng.normal(size=(STEPS, N)), rng.normal(size=(STEPS, 3))


def readout(**kwargs):
    with nengo.Network() as network:
        pool = nengo.Ensemble(N, 1, neuron_type=nengo.LIFRate(amplitude=0.01), seed=0)
        output, target = nengo.Node(size_in=3), nengo.Node(playback(TARGETS))
        nengo.Connection(nengo.Node(playback(CURRENTS)), pool.neurons, synapse=None)
        connection = nengo.Connection(
            pool.neurons, output, transform=np.zeros((3, N)), synapse=None, **kwargs
        )
        nengo.Probe(pool.neurons), nengo.Probe(output)
    return network, connection, target


def connect_error(connection, target, error):
    nengo.Connection(connection.post, error, synapse=None)
    nengo.Connection(target, error, transform=-1, synapse=None)


@pytest.fixture(params=["compiled", "nengo"])
def learned(request):
    network, connection, target = readout()
    with nengo.Network() as model, Learner(connection, RATE) as learner:
        connect_error(connection, target, learner.error)
    model.networks.extend([network, learner])
    with simulator(model, engine=request.param) as sim:
        sim.run_steps(STEPS)
        learner.keep(sim)
    return learner, *(sim.data[probe] for probe in network.probes)


def test_it_is_nengos_rule_with_the_rate_in_other_units(learned):
    rule = nengo.RLS(learning_rate=RATE * N / DT, pre_synapse=None)
    network, connection, target = readout(learning_rule_type=rule)
    with network:
        connect_error(connection, target, connection.learning_rule)
        P = nengo.Probe(connection.learning_rule, "inv_gamma")
    with nengo.Simulator(network, dt=DT, progress_bar=False) as sim:
        sim.run_steps(STEPS)
    learner, _, output = learned
    assert abs(output).max() > 0.5
    np.testing.assert_allclose(output, sim.data[network.probes[1]], atol=1e-10)
    np.testing.assert_allclose(learner.P, sim.data[P][-1], atol=1e-12)


def test_without_feedback_it_ends_at_the_ridge_solution(learned):
    learner, activities, _ = learned
    P = np.linalg.inv(activities.T @ activities + np.eye(N) / RATE)
    np.testing.assert_allclose(learner.P, P, atol=1e-12)
    weights = learner.connection.transform.init
    np.testing.assert_allclose(weights, TARGETS.T @ activities @ P, atol=1e-10)
