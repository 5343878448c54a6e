import warnings

import nengo
import numpy as np
import pytest
from scipy.signal import lfilter

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import LinearSystem, shift, z
from spikedyn.synapses import BoxFilter, DiscreteDelay, HeteroSynapse

U = np.random.default_rng(0).normal(size=30)
engines = pytest.mark.parametrize("engine", ["compiled", "nengo"])


def quietly(network, engine):
    with warnings.catch_warnings(action="error", category=UserWarning):
        return simulate(network, len(U) * 0.001, engine=engine).data


@engines
@pytest.mark.parametrize(
    ("synapse", "num", "den"),
    [
        (BoxFilter(4), [0.25] * 4, [1]),
        (BoxFilter(1), [1], [1]),
        (DiscreteDelay(0), [1], [1]),
        (DiscreteDelay(2), [0, 0, 1], [1]),
        (z / (z - 0.5), [1], [1, -0.5]),
        (LinearSystem((0.5, 1, 1, 2), analog=False), [2], [1, -0.5]),
        (HeteroSynapse([1 - 1 / z], elementwise=True), [1, -1], [1]),
    ],
)
def test_a_discrete_synapse_follows_its_difference_equation(synapse, num, den, engine):
    with nengo.Network() as network:
        source, sink = nengo.Node(playback(U)), nengo.Node(size_in=1)
        nengo.Connection(source, sink, synapse=synapse)
        probes = nengo.Probe(sink), nengo.Probe(source, synapse=synapse)
    data = quietly(network, engine)
    for probe in probes:
        np.testing.assert_allclose(data[probe][:, 0], lfilter(num, den, U), atol=1e-12)


@engines
def test_every_filter_of_a_mixed_bank_is_on_time(engine):
    with nengo.Network() as network:
        bank = HeteroSynapse([BoxFilter(2), DiscreteDelay(3)], elementwise=True)
        probe = nengo.Probe(nengo.Node(playback(np.c_[U, U])), synapse=bank)
    expected = np.c_[(U + shift(U)) / 2, shift(U, 3)]
    np.testing.assert_allclose(quietly(network, engine)[probe], expected, atol=1e-12)


def loop(back):
    """x = u + back(BoxFilter(2)(x)) / 2."""
    with nengo.Network() as network:
        x, mean = nengo.Node(size_in=1), nengo.Node(size_in=1)
        nengo.Connection(nengo.Node(playback(U)), x, synapse=None)
        nengo.Connection(x, mean, synapse=BoxFilter(2))
        nengo.Connection(mean, x, transform=0.5, synapse=back)
        return network, nengo.Probe(x)


@engines
def test_a_loop_needs_one_step_of_delay_and_warns_if_it_has_to_add_it(engine):
    expected = lfilter([1], [1, -0.25, -0.25], U)
    network, probe = loop(back=DiscreteDelay(1))
    np.testing.assert_allclose(quietly(network, engine)[probe][:, 0], expected)
    network, probe = loop(back=None)
    with pytest.warns(UserWarning, match="closes a loop"):
        data = simulate(network, len(U) * 0.001, engine=engine).data
    np.testing.assert_allclose(data[probe][:, 0], expected)


def test_a_loop_through_an_ensembles_neurons_is_found():
    with nengo.Network() as network:
        pool = nengo.Ensemble(3, 1)
        nengo.Connection(pool.neurons[:1], pool, synapse=BoxFilter(3))
    with pytest.warns(UserWarning, match="closes a loop"):
        simulate(network, 0.002, engine="nengo")
