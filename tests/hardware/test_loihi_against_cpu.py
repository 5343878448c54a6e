"""The emulator agrees with the CPU, or says why it cannot."""

import nengo
import numpy as np
import pytest
from nengo import Connection
from nengo.dists import Uniform
from nengo.exceptions import BuildError

from spikedyn.hardware.backends import run
from spikedyn.networks import LinearNetwork, RollingWindow
from spikedyn.signal import nrmse
from spikedyn.synapses import Bandpass, Highpass

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
TUNING = {"max_rates": Uniform(100, 120), "intercepts": Uniform(-1, 0.5)}


def pool(dimensions=1, **options):
    return nengo.Ensemble(80 * dimensions, dimensions, **{**TUNING, **options})


def sine(size=0.7, hertz=1.5):
    return nengo.Node(lambda t: size * np.sin(2 * np.pi * hertz * t))


def error(build, duration=0.8, seed=0):
    """The NRMSE, against the CPU, of the object that `build` returns."""
    with nengo.Network(seed=seed) as network:
        probe = nengo.Probe(build(), synapse=0.05)
    actual = run(network, duration, "loihi_emulator")[probe]
    return nrmse(actual, target=run(network, duration, "compiled")[probe])


@pytest.mark.parametrize("seed", range(8))
def test_generated_networks(seed):
    """Chains of pools and arrays, of any radius, some recurrent, some joined through a node."""
    rng = np.random.default_rng(seed)

    def build():
        last, scale = sine(), 1
        for _ in range(rng.integers(1, 4)):
            size, radius = int(rng.integers(1, 3)), rng.choice([0.2, 1, 10])
            tau, feedback = rng.choice([0.005, 0.02, 0.1]), rng.choice([0, 0.4, -0.5])
            if rng.random() < 0.5:
                entry = exit_ = pool(size, radius=radius)
            else:
                array = nengo.networks.EnsembleArray(80, size, radius=radius, **TUNING)
                entry, exit_ = array.input, array.output
            place, gain = rng.integers(size), rng.choice([-1, 1]) * radius / scale * (1 - feedback)
            Connection(last, entry[place], transform=gain, synapse=tau)
            if feedback:
                Connection(exit_, entry, transform=feedback, synapse=tau)
            last, scale = exit_[place], radius
        output = nengo.Node(size_in=1)
        Connection(last, output, transform=rng.choice([0.01, 1, 100]))
        return output

    assert error(build, seed=seed) < 0.2


@pytest.mark.parametrize(
    "make",
    [
        lambda: RollingWindow(0.2, 200, None, 2, solver=nengo.solvers.LstsqL2(), **TUNING),
        lambda: LinearNetwork(Bandpass(1.5, 1), 100, 0.1, 0.001, input_synapse=0.1, **TUNING),
        lambda: LinearNetwork(
            Highpass(0.1), 100, 0.05, 0.001, input_synapse=0.05, output_synapse=0.005, **TUNING
        ),
    ],
    ids=["window", "bandpass", "passthrough"],
)
def test_the_librarys_networks(make):
    def build():
        network = make()
        Connection(sine(0.5), network.input)
        return network.output

    assert error(build) < 0.3  # most of it is the two runs' spike noise


def test_inputs_keep_their_own_synapses_and_are_called_once_a_step():
    times = []

    def build():
        x = pool()
        Connection(sine(0.3), x, synapse=nengo.Alpha(0.03))
        Connection(nengo.Node(lambda t: times.append(t) or 0.1, size_out=1), x, synapse=None)
        Connection(x, x, transform=0.5, synapse=0.1, solver=nengo.solvers.LstsqDrop())
        return x

    assert error(build) < 0.1
    assert len(times) == 2 * 800


def test_an_input_may_pass_through_an_ensemble_in_direct_mode():
    def build():
        exact, x = nengo.Ensemble(1, 1, neuron_type=nengo.Direct()), pool()
        Connection(sine(), exact)
        Connection(exact, x, function=np.square, synapse=0.1)
        Connection(x, x, transform=0.5, synapse=0.1)
        return x

    with nengo.Network(seed=0) as network:
        probe = nengo.Probe(build(), synapse=0.05)
    actual, expected = (run(network, 0.5, name)[probe] for name in ("loihi_emulator", "nengo"))
    assert nrmse(actual, target=expected) < 0.1


def test_a_large_input_to_neurons_silences_them():
    def build():
        x, gate = pool(), nengo.Node(lambda t: 4.0 * (t > 0.3))
        Connection(nengo.Node(0.6), x)
        Connection(gate, x.neurons, transform=np.full((80, 1), -0.6))
        return x

    assert error(build) < 0.1


SPARSE = nengo.Sparse((4, 3), indices=[(0, 0), (1, 1), (1, 2), (3, 2)], init=0.03)
SLICED = {
    "node to neurons": lambda u, a, b, y: (u[0], b.neurons[:15], {"transform": [[-4]] * 15}),
    "node to listed neurons": lambda u, a, b, y: (u, b.neurons[[9, 2]], {"transform": [3, -8]}),
    "random weights": lambda u, a, b, y: (u[0], b.neurons[::2], {"transform": Uniform(-3, 3)}),
    "pool to neurons": lambda u, a, b, y: (a[0], b.neurons[5:25], {"transform": [[2]] * 20}),
    "neurons to neurons": lambda u, a, b, y: (a.neurons[:20], b.neurons[10:], {"transform": 0.03}),
    "sparse": lambda u, a, b, y: (a.neurons[:3], b.neurons[:4], {"transform": SPARSE}),
    "one neuron twice": lambda u, a, b, y: (a.neurons[[0, 0]], b, {"transform": 0.005}),
    "neurons to a slice": lambda u, a, b, y: (a.neurons[:10], b[1], {"transform": [[1e-3] * 10]}),
    "unfiltered": lambda u, a, b, y: (u[0], b[1], {"synapse": None}),
    "reversed": lambda u, a, b, y: (u, b[::-1], {}),
    "one dimension twice": lambda u, a, b, y: (u, b[[0, 0]], {"transform": [1, -1]}),
    "neurons to a node": lambda u, a, b, y: (a.neurons[:3], y, {"transform": [1, 2, 3]}),
}


@pytest.mark.parametrize("prepare_inputs", [True, False])
@pytest.mark.parametrize("kind", SLICED)
def test_a_sliced_connection_has_the_effect_that_it_has_on_the_cpu(kind, prepare_inputs):
    with nengo.Network(seed=0) as network:
        u, y = nengo.Node([0.5, -0.3]), nengo.Node(size_in=3)
        a, b = (nengo.Ensemble(30, 2, **{**TUNING, "intercepts": Uniform(-1, -0.7)}) for _ in "ab")
        Connection(u, a)
        probes = [nengo.Probe(b.neurons), nengo.Probe(y)]

    def means(backend):
        data = run(network, 0.4, backend, prepare_inputs=prepare_inputs)
        return np.concatenate([data[probe][50:].mean(axis=0) for probe in probes])

    without = means("compiled")
    with network:
        pre, post, options = SLICED[kind](u, a, b, y)
        Connection(pre, post, **options)
    assert nrmse(means("loihi_emulator") - without, target=means("compiled") - without) < 0.3


@pytest.mark.parametrize("transform", [[[100], [0.1], [0]], [[0.5], [0.001], [0]], 1])
def test_a_small_output_beside_a_large_one(transform):
    def build():
        x, output = pool(), nengo.Node(size_in=3)
        function = (lambda v: v * [9, 0.01, 0]) if transform == 1 else None
        Connection(sine(), x)
        Connection(x, output, function=function, transform=transform)
        return output[1]

    assert error(build, duration=0.4) < 0.15


def integrator(tau=0.1, **tuning):
    x = nengo.Ensemble(200, 1, **tuning)
    Connection(nengo.Node(lambda t: 2.0 * (t < 0.4)), x, transform=tau, synapse=tau)
    Connection(x, x, synapse=tau)
    return x


def test_nengos_default_tuning_gives_way_to_loihis():
    with pytest.warns(UserWarning, match="default tuning.*Using max_rates"):
        assert error(integrator) < 0.15


@pytest.mark.parametrize(
    "tuning",
    [
        {**TUNING, "max_rates": Uniform(200, 400)},
        {"max_rates": Uniform(100, 120), "neuron_type": nengo.SpikingRectifiedLinear()},
    ],
)
def test_a_steep_tuning_is_kept_and_warned_of(tuning):
    with pytest.warns(UserWarning, match="too steep.*max_rates.*intercepts"):
        assert error(lambda: integrator(**tuning)) > 0.2


def through_a_node(x, first, second):
    node = nengo.Node(size_in=1)
    Connection(x, node, synapse=first)
    Connection(node, x, synapse=second)
    return node


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda x: Connection(pool(), x), r"0.005 s is replaced by 0.1 s"),
        (lambda x: Connection(pool(), x, synapse=None), r"0 s is replaced by 0.1 s"),
        (lambda x: Connection(x.neurons[0], x, transform=1e-3), r"is followed by 0.1 s"),
        (lambda x: through_a_node(x, 0.05, 0.05), "become one of 0.1 s"),
        (lambda x: Connection(nengo.Node(9.0), x), "input .* is clipped"),
        (lambda x: nengo.Probe(x, "input"), "integer units"),
        (lambda x: nengo.Ensemble(3, 1, gain=[1, 1, 7], bias=[1, 1, -4]), "too steep"),
        (lambda x: nengo.Ensemble(2, 1, gain=[30, 30], bias=[1, 1]), "too steep"),
        (lambda x: integrator(tau=1.2, **TUNING), "rounds the synapse of 1.2 s"),
    ],
)
def test_what_the_chip_changes_is_warned_of(add, message):
    with nengo.Network(seed=0) as network:
        add(integrator(**TUNING))
    with pytest.warns(UserWarning, match=message):
        run(network, 0.003, "loihi_emulator")


def through_python(x):
    node = nengo.Node(lambda t, value: value, size_in=1)
    Connection(x, node)
    Connection(node, x)


def through_a_loop(x):
    node = through_a_node(x, None, 0.1)
    Connection(node, node)


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (through_python, "cannot depend on a pool"),
        (lambda x: Connection(x, pool(), transform=1e-3, synapse=1), "Use a shorter synapse"),
        (through_a_loop, "feeds back on itself"),
        (lambda x: Connection(x, x, synapse=nengo.Alpha(0.1)), "needs a lowpass"),
        (lambda x: Connection(x, x, learning_rule_type=nengo.PES()), "cannot learn"),
    ],
)
def test_what_the_chip_cannot_do_is_refused(add, message):
    with nengo.Network(seed=0) as network:
        add(pool())
    with pytest.raises(BuildError, match=message):
        run(network, 0.003, "loihi_emulator")
