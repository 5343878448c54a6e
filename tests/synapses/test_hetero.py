import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import LinearSystem, shift, white_noise
from spikedyn.synapses import Alpha, Bandpass, DiscreteDelay, HeteroSynapse, Highpass, Lowpass

BANK = [Lowpass(0.02), Bandpass(20, 3), Highpass(0.01, 3), DiscreteDelay(4), Lowpass(0)]
U = np.column_stack([white_noise(0.1, 50, seed=seed) for seed in range(len(BANK))])
engines = pytest.mark.parametrize("engine", ["compiled", "nengo"])


def exactly(system, u):
    return system.filt(u) if system.has_passthrough else shift(system.filt(u))


def through_node(synapse, u, size_out, engine):
    with nengo.Network() as network:
        node = nengo.Node(synapse, size_in=u.shape[1], size_out=size_out)
        nengo.Connection(nengo.Node(playback(u)), node, synapse=None)
        probe = nengo.Probe(node)
    return simulate(network, 0.1, engine=engine).data[probe]


@engines
def test_impulse_responses_have_their_closed_forms(engine):
    y = through_node(HeteroSynapse([0.01, Alpha(0.02)]), np.eye(100, 1), 2, engine)
    t = np.arange(100) * 0.001
    steps = np.column_stack([1 - np.exp(-t / 0.01), 1 - (1 + t / 0.02) * np.exp(-t / 0.02)])
    np.testing.assert_allclose(y.cumsum(axis=0), steps, atol=1e-12)


@engines
def test_every_filter_gets_every_input(engine):
    y = through_node(HeteroSynapse(BANK), U[:, :2], 2 * len(BANK), engine)
    np.testing.assert_allclose(y, np.hstack([exactly(h, U[:, :2]) for h in BANK]), atol=1e-10)


@engines
def test_elementwise_gives_each_filter_its_own_input(engine):
    y = through_node(HeteroSynapse(BANK, elementwise=True), U, len(BANK), engine)
    np.testing.assert_allclose(y.T, list(map(exactly, BANK, U.T)), atol=1e-10)


@engines
def test_encoding_and_decoding_filters_factor_each_synapse(engine):
    """Eq. 5.42 equals Eq. 5.43."""
    rng = np.random.default_rng(0)
    encoding, decoding = [Lowpass(0.005), Bandpass(30, 2), Alpha(0.01)], BANK[:2]
    encoders, decoders = rng.normal(size=(3, 2)), rng.normal(size=(2, 2))
    with nengo.Network() as network:
        filtered = nengo.Node(HeteroSynapse(decoding, elementwise=True))
        post = nengo.Ensemble(3, 2, gain=[1, 2, 3], bias=[0.5, 0, -1])
        nengo.Connection(nengo.Node(playback(U[:, :2])), filtered, synapse=None)
        nengo.Connection(
            filtered,
            post.neurons,
            transform=encoders @ decoders,
            synapse=HeteroSynapse(encoding, elementwise=True),
        )
        probe = nengo.Probe(post.neurons, "input")
    currents = simulate(network, 0.1, engine=engine).data[probe]
    for i, h in enumerate(encoding):
        terms = [
            encoders[i] @ decoders[:, j] * h.filt(exactly(decoding[j], U[:, j])) for j in (0, 1)
        ]
        expected = post.gain[i] * shift(sum(terms)) + post.bias[i]
        np.testing.assert_allclose(currents[:, i], expected, atol=1e-10)


def test_a_bank_that_does_not_fit_is_refused():
    with pytest.raises(ValidationError, match="systems: "):
        HeteroSynapse([])
    with pytest.raises(ValidationError, match="cannot map size 2"):
        through_node(HeteroSynapse(BANK, elementwise=True), U[:, :2], len(BANK), "nengo")
    with pytest.raises(ValidationError, match="dt: "):
        through_node(HeteroSynapse(BANK, dt=0.002), U[:, :1], len(BANK), "nengo")


def test_a_node_finds_its_size_and_calls_by_hand_agree_with_it():
    bank = HeteroSynapse(BANK, 0.001)
    y = through_node(bank, U[:, :2], None, "nengo")
    np.testing.assert_allclose([bank(0, u) for u in U[:, :2]], y)
    np.testing.assert_allclose(bank.from_vector(y[-1])[1], exactly(BANK[1], U[:, :2])[-1])
    np.testing.assert_array_equal(bank.to_vector(bank.from_vector(y[-1])), y[-1])
    whole = LinearSystem((bank.A, bank.B, bank.C, bank.D), analog=False)
    assert whole.shape == (bank.size_out, bank.size_in)
    np.testing.assert_allclose(whole.filt(U[:, 0]), y[:, ::2], atol=1e-10)
