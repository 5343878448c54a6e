import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import nrmse, pes_learning_rate, pes_transfer_function, white_noise, z
from spikedyn.synapses import DoubleExp

RATES = np.array([10.0, 20, 0, 40])


def learn(learning_rate, reference, synapse, dt):
    """The error and the decoders, with constant activities."""
    with nengo.Network() as network:
        ens = nengo.Ensemble(4, 1, gain=np.ones(4), bias=RATES, neuron_type=nengo.RectifiedLinear())
        output, error = nengo.Node(size_in=1), nengo.Node(size_in=1)
        rule = nengo.PES(learning_rate, pre_synapse=None)
        conn = nengo.Connection(
            ens.neurons, output, transform=np.zeros((1, 4)), synapse=None, learning_rule_type=rule
        )
        for source in (output, nengo.Node(playback(-reference, dt))):
            nengo.Connection(source, error, synapse=synapse)
        nengo.Connection(error, conn.learning_rule, synapse=None)
        probes = nengo.Probe(error), nengo.Probe(conn, "weights")
    sim = simulate(network, len(reference) * dt, dt=dt)
    return [sim.data[probe][:, 0] for probe in probes]


@pytest.mark.parametrize(
    ("arguments", "expected"),  # from nengolib 0.5.2
    [
        ((1e-3, RATES, 0.5), (0.02618632478689875, 0.9862521794868782)),
        ((0.1, [100], 1, 0.01), (0.0002299004270077476, 0.9770099572992252)),
        ((0.01, [3, 4], 0.0105), (30.73214311471789, 0.6158482110660264)),
    ],
)
def test_learning_rate_is_nengolibs(arguments, expected):
    assert pes_learning_rate(*arguments) == pytest.approx(expected, rel=1e-12)


def test_error_and_decoders_follow_lemma_4_2_1():
    learning_rate, gamma = pes_learning_rate(0.01, RATES, t=0.2, dt=0.002)
    error, decoders = learn(learning_rate, np.ones(100), None, dt=0.002)
    left = gamma ** np.arange(100)
    np.testing.assert_allclose(-error, left)
    np.testing.assert_allclose(decoders, np.outer(1 - left, RATES / (RATES @ RATES)), atol=1e-12)
    assert error[-1] == pytest.approx(-0.01)


@pytest.mark.parametrize("synapse", [None, 0.05, nengo.Alpha(0.01), DoubleExp(0.02, 0.004)])
def test_simulated_error_follows_theorem_4_2_2(synapse):
    dt = 2e-5
    reference = white_noise(0.5, 10, dt=dt, seed=0)
    error, _ = learn(0.1, reference, synapse, dt)
    assert nrmse(error, pes_transfer_function(0.1, RATES, synapse).filt(reference, dt=dt)) < 0.01


@pytest.mark.parametrize("phi", [0.1, 0.24, 0.26, 7])
def test_a_lowpass_gives_the_poles_and_peak_of_eqs_4_15_to_4_17(phi):
    tau = 0.1
    system = pes_transfer_function(phi / (tau * np.mean(RATES**2)), RATES, tau)
    poles = (-1 + np.array([-1, 1]) * np.sqrt(complex(1 - 4 * phi))) / (2 * tau)
    np.testing.assert_allclose(np.sort_complex(system.poles), poles)
    assert system(1j * np.sqrt(phi) / tau) == pytest.approx(-1)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (pes_learning_rate, (1, RATES, 1), "epsilon"),
        (pes_learning_rate, (0.1, RATES, 0.001), "exceed dt"),
        (pes_learning_rate, (0.1, [0, 0], 1), "not all zero"),
        (pes_learning_rate, (0.1, [RATES], 1), "one rate per neuron"),
        (pes_transfer_function, (-1, RATES, 0.1), "learning_rate"),
        (pes_transfer_function, (1, RATES, -0.1), "synapse"),
        (pes_transfer_function, (1, RATES, ~z), "continuous"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValidationError, match=message):
        function(*arguments)
