"""The compiled simulator against Nengo's, on the same networks and seeds."""

import warnings

import nengo
import numpy as np
import pytest
import scipy.sparse

from spikedyn import neurons, synapses
from spikedyn.engine import NotCompiledWarning, pure
from spikedyn.engine.running import playback, simulate
from spikedyn.networks import EchoState, LinearNetwork, RollingWindow
from spikedyn.signal import cont2discrete, z

RATE = [
    nengo.LIFRate(),
    nengo.LIFRate(tau_rc=0.05, tau_ref=0.001, amplitude=0.5),
    nengo.AdaptiveLIFRate(tau_n=0.05, inc_n=0.02),
    nengo.Sigmoid(),
    nengo.Tanh(tau_ref=0.002),
    nengo.RectifiedLinear(amplitude=2),
    neurons.Tanh(),
]
SPIKING = [
    nengo.LIF(),
    nengo.LIF(tau_rc=0.004, tau_ref=0.0003, min_voltage=-1),
    nengo.LIF(initial_state={"voltage": nengo.dists.Uniform(0, 0.5)}, amplitude=0.1),
    nengo.AdaptiveLIF(tau_n=0.05, inc_n=0.02),
    nengo.SpikingRectifiedLinear(),
    nengo.RegularSpiking(nengo.Tanh(tau_ref=0.002)),
    nengo.PoissonSpiking(nengo.LIFRate()),
    nengo.PoissonSpiking(nengo.Tanh(tau_ref=0.002)),
    nengo.PoissonSpiking(nengo.RectifiedLinear(amplitude=100), amplitude=0.01),
    nengo.StochasticSpiking(nengo.Tanh(tau_ref=0.002)),
]
SYNAPSES = [
    nengo.Lowpass(0),
    nengo.Lowpass(0.01),
    nengo.Alpha(0.005),
    nengo.Triangle(0.007),
    nengo.LinearFilter([0.01, 0], [0.01, 1]),
    nengo.LinearFilter([0.5], [1, -0.5, 0, 0, 0], analog=False),
    nengo.LinearFilter([1], [0.01, 1], method="bilinear"),
    synapses.Lowpass(0.02),
    synapses.DoubleExp(0.01, 0.002),
    synapses.Highpass(0.01, 2),
    synapses.BoxFilter(5),
    synapses.DiscreteDelay(0),
    synapses.DiscreteDelay(7),
    synapses.PadeDelay(0.02, 9),
    cont2discrete(synapses.Alpha(0.01), 0.001) / z**4,
]


def assert_same(network, duration=0.08, dt=0.001):
    with warnings.catch_warnings():
        warnings.simplefilter("error", NotCompiledWarning)
        ours = simulate(network, duration, dt=dt, seed=3)
    theirs = simulate(network, duration, dt=dt, seed=3, engine="nengo")
    assert any(theirs.data[probe].any() for probe in network.all_probes)
    for probe in network.all_probes:
        expected = theirs.data[probe]
        assert ours.data[probe].shape == expected.shape
        scale = max(abs(expected).max(), 1e-6)
        np.testing.assert_allclose(ours.data[probe], expected, rtol=0, atol=1e-9 * scale)


def pick(rng, options):
    return options[rng.integers(len(options))]


def part(rng, obj, size):
    """The object or a slice of it, and the size of that."""
    index = pick(rng, [slice(None), slice(1, None), slice(None, None, 2), [size - 1, 0], 0])
    return obj[index], np.arange(size)[index].size


def transform(rng, rows, columns, sparse_allowed, scale):
    dense = rng.normal(size=(rows, columns)) * scale / np.sqrt(columns)
    options = [dense, dense * (rng.random(dense.shape) < 0.04)]
    if rows == columns:
        options += [0.5 * scale, rng.normal(size=rows) * scale]
    if sparse_allowed:
        options.append(nengo.Sparse(dense.shape, init=scipy.sparse.csr_matrix(dense * (dense > 0))))
    return pick(rng, options)


def generated_network(seed, kinds):
    rng = np.random.default_rng(seed)
    with nengo.Network(seed=seed) as network:
        nodes = [
            nengo.Node(nengo.processes.WhiteSignal(1, 20), size_out=3),
            nengo.Node(lambda t: [np.sin(40 * t), t]),
            nengo.Node(playback(rng.normal(size=(30, 2)))),
            nengo.Node([0.3, -0.2]),
        ]
        ensembles = [
            nengo.Ensemble(
                int(rng.integers(9, 40)),
                int(rng.integers(2, 10)),
                n_eval_points=60,
                neuron_type=pick(rng, kinds),
                noise=pick(rng, [None, nengo.processes.FilteredNoise(0.005)]),
            )
            for _ in range(3)
        ]
        relays = [*ensembles, *(e.neurons for e in ensembles), nengo.Node(size_in=4)]
        pairs = [(node, pick(rng, ensembles)) for node in nodes]
        for source, target in pairs + [(pick(rng, relays), pick(rng, relays)) for _ in range(8)]:
            (pre, columns), (post, rows) = (
                part(rng, source, source.size_out),
                part(rng, target, target.size_in),
            )
            scale = 0.002 if isinstance(source, nengo.ensemble.Neurons) else 0.5
            weights = transform(rng, rows, columns, source not in ensembles, scale)
            synapse = pick(rng, SYNAPSES + [None] * 8 * (source in nodes))
            nengo.Probe(nengo.Connection(pre, post, transform=weights, synapse=synapse), "output")
        for obj in relays:
            nengo.Probe(obj)
            nengo.Probe(obj, synapse=pick(rng, SYNAPSES), sample_every=pick(rng, [0.002, 0.0033]))
    return network


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("kinds", [RATE, SPIKING], ids=["rate", "spiking"])
def test_generated_networks(seed, kinds):
    assert_same(generated_network(seed, kinds))


class Sluggish(nengo.LIFRate):
    state = {"drive": nengo.dists.Uniform(0, 1)}  # noqa: RUF012

    def step(self, dt, J, output, drive):
        drive += 0.3 * (J - drive)
        super().step(dt, drive, output)


@pytest.mark.parametrize("seed", range(6))
def test_generated_networks_of_a_users_neurons(agree, seed):
    kinds = [Sluggish(), nengo.PoissonSpiking(Sluggish())]
    agree(lambda: generated_network(seed, kinds))


@pytest.mark.parametrize("dt", [0.001, 0.0001])
@pytest.mark.parametrize("kind", RATE + SPIKING, ids=repr)
def test_neurons_and_their_states(kind, dt):
    with nengo.Network(seed=0) as network:
        ensemble = nengo.Ensemble(50, 1, neuron_type=kind)
        nengo.Connection(nengo.Node(lambda t: 3 * np.sin(60 * t)), ensemble)
        for attribute in kind.probeable:
            nengo.Probe(ensemble.neurons, attribute)
    assert_same(network, 200 * dt, dt)


@pytest.mark.parametrize("dt", [0.005, 0.001, 0.00002])
@pytest.mark.parametrize("above", [0, 21, 42])
def test_lif_neurons_at_any_step_and_from_above_threshold(dt, above):
    voltage = np.linspace(-2, 1, 43)
    voltage[above] = 3
    kind = nengo.LIF(min_voltage=-1, initial_state={"voltage": voltage})
    with nengo.Network(seed=0) as network:
        ensemble = nengo.Ensemble(43, 1, neuron_type=kind, gain=np.ones(43), bias=voltage * 20 + 9)
        for attribute in kind.probeable:
            nengo.Probe(ensemble.neurons, attribute)
    assert_same(network, 300 * dt, dt)


@pytest.mark.parametrize(("dimensions", "shuffled"), [(3, 0), (6, 1), (8, 1), (27, 0), (27, 1)])
def test_encoders_along_the_axes_and_few_decoded_dimensions(dimensions, shuffled):
    rng = np.random.RandomState(0)
    axes = rng.randint(dimensions, size=203)
    encoders = np.eye(dimensions)[axes if shuffled else np.sort(axes)]
    with nengo.Network(seed=0) as network:
        ensemble = nengo.Ensemble(203, dimensions, encoders=encoders, n_eval_points=50)
        nengo.Connection(nengo.Node(rng.uniform(-1, 1, dimensions)), ensemble)
        nengo.Probe(ensemble)
        nengo.Probe(ensemble.neurons, "input")
    assert_same(network, 0.05, 0.001)


@pytest.mark.parametrize("kind", RATE, ids=repr)
def test_rates_over_the_whole_range_of_currents(kind):
    magnitudes = np.geomspace(1e-12, 600, 400)
    currents = np.concatenate([-magnitudes, [0], magnitudes, 1 + magnitudes])
    with nengo.Network() as network:
        ensemble = nengo.Ensemble(
            len(currents), 1, neuron_type=kind, gain=np.ones_like(currents), bias=currents
        )
        probe = nengo.Probe(ensemble.neurons)
    with warnings.catch_warnings(action="ignore"):
        ours, theirs = (
            simulate(network, 0.001, engine=e).data[probe] for e in ("compiled", "nengo")
        )
    np.testing.assert_allclose(ours, theirs, rtol=1e-13)


@pytest.mark.parametrize("size", [1, 3])
@pytest.mark.parametrize("synapse", SYNAPSES, ids=str)
def test_synapses(synapse, size):
    with nengo.Network() as network:
        nengo.Probe(nengo.Node(nengo.processes.WhiteNoise(), size_out=size), synapse=synapse)
    assert_same(network)


def test_systems_and_filter_banks_as_nodes():
    bank = [0.01, synapses.Alpha(0.02), synapses.Highpass(0.01)]
    with nengo.Network() as network:
        u = nengo.Node(nengo.processes.WhiteNoise(), size_out=3)
        for node in (
            nengo.Node(synapses.LegendreDelay(0.02, 12).X),
            nengo.Node(synapses.HeteroSynapse(bank), size_in=2, size_out=6),
        ):
            nengo.Connection(u[: node.size_in], node, synapse=None)
            nengo.Probe(node)
        nengo.Probe(u, synapse=synapses.HeteroSynapse(bank, elementwise=True))
    assert_same(network)


@pytest.mark.parametrize(
    ("rule", "weights"),
    [
        (nengo.PES(1e-3), False),
        (nengo.PES(pre_synapse=None), True),
        (nengo.RLS(0.1), False),
        (nengo.RLS(0.1, pre_synapse=None), False),
    ],
)
def test_supervised_learning(rule, weights):
    with nengo.Network(seed=1) as network:
        network.config[nengo.Ensemble].neuron_type = nengo.LIFRate()
        u = nengo.Node(nengo.processes.WhiteSignal(1, 10), size_out=2)
        pre, post = nengo.Ensemble(30, 2), nengo.Ensemble(20, 2)
        nengo.Connection(u, pre)
        solver = nengo.solvers.LstsqL2(weights=weights)
        learned = nengo.Connection(pre, post, solver=solver, learning_rule_type=rule)
        nengo.Connection(post, learned.learning_rule)
        nengo.Connection(u, learned.learning_rule, transform=1.5)
        nengo.Probe(learned, "weights", sample_every=0.01)
        for attribute in rule.probeable:
            nengo.Probe(learned.learning_rule, attribute)
    assert_same(network, 0.2)


@pytest.mark.parametrize(
    "rule",
    [
        nengo.BCM(1e-8),
        nengo.BCM(1e-10, pre_synapse=None, theta_synapse=0.02),
        nengo.Oja(1e-5, beta=0.5),
        [nengo.BCM(1e-8), nengo.Oja(1e-5)],
    ],
    ids=str,
)
def test_hebbian_learning(rule):
    with nengo.Network(seed=1) as network:
        pre, post = nengo.Ensemble(21, 1), nengo.Ensemble(13, 1)
        nengo.Connection(nengo.Node(np.cos), pre)
        solver = nengo.solvers.LstsqL2(weights=True)
        nengo.Probe(nengo.Connection(pre, post, solver=solver, learning_rule_type=rule), "weights")
    assert_same(network)


@pytest.mark.parametrize("kind", [nengo.Izhikevich(), nengo.Izhikevich(0.1, 0.25, -50, 2)], ids=str)
def test_izhikevich_neurons_are_exact(kind, monkeypatch):
    monkeypatch.setattr(nengo.Izhikevich, "max_rates_intercepts", lambda *_: (None, None))  # slow
    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(19, 1, neuron_type=kind, gain=[1] * 19, bias=np.linspace(-50, 40, 19))
        probes = [nengo.Probe(pool.neurons, attribute) for attribute in kind.probeable]
    with warnings.catch_warnings(action="error", category=NotCompiledWarning):
        ours, theirs = (simulate(network, 0.3, engine=e) for e in ("compiled", "nengo"))
    assert theirs.data[probes[0]].any()
    for probe in probes:
        np.testing.assert_array_equal(ours.data[probe], theirs.data[probe])


@pytest.mark.parametrize("seed", range(40))
def test_generated_convolutions(seed):
    rng = np.random.default_rng(seed)
    dimensions, last, transposed = rng.integers(1, 3), bool(rng.integers(2)), seed % 3 == 0
    groups = 1 if transposed else pick(rng, [1, 1, 2, 3])
    space, channels = rng.integers(4, 8, dimensions).tolist(), groups * int(rng.integers(1, 4))
    transform = (nengo.ConvolutionTranspose if transposed else nengo.Convolution)(
        groups * pick(rng, [1, 3, 8, 13, 61]),
        (*space, channels) if last else (channels, *space),
        kernel_size=rng.integers(1, 5, dimensions).tolist(),
        strides=rng.integers(1, 4, dimensions).tolist(),
        padding=pick(rng, ["same", "valid"]),
        channels_last=last,
        **({} if transposed else {"groups": groups}),
    )
    with nengo.Network(seed=seed) as network:
        images = nengo.Node(playback(rng.normal(size=(3, transform.size_in)).clip(0)))
        output = nengo.Node(size_in=transform.size_out)
        nengo.Connection(images, output, transform=transform, synapse=None)
        nengo.Probe(output)
    assert_same(network, 0.003)


@pytest.mark.parametrize(
    "make",
    [
        lambda: nengo.processes.WhiteNoise(nengo.dists.Uniform(-1, 2), scale=False),
        lambda: nengo.processes.WhiteNoise(nengo.dists.Choice([[1, 2], [3, 4]])),
        lambda: nengo.processes.FilteredNoise(nengo.Alpha(0.01), seed=4),
        lambda: nengo.processes.FilteredNoise(nengo.Triangle(0.004)),
        lambda: nengo.processes.BrownNoise(),
        lambda: nengo.processes.WhiteSignal(0.05, 100, y0=0.2),
        lambda: nengo.processes.PresentInput([[1, 2], [3, 4], [5, 6]], 0.0035),
        lambda: nengo.processes.Piecewise({0.0105: [1, 2], 0.03: [3, 4]}),
        lambda: nengo.processes.Piecewise({0.01: [1, 2], 0.03: lambda t: [t, -t]}),
        lambda: nengo.processes.Piecewise({0.01: [1, 2], 0.5: [3, 0]}, interpolation="linear"),
        lambda: np.cos,
        lambda: pure(np.polynomial.Polynomial([1, 2])),
        lambda: pure(lambda t: [t, t > 0.5]),
    ],
)
def test_inputs_and_the_seeds_of_those_beside_them(make):
    with nengo.Network() as network:
        for output in (nengo.processes.WhiteNoise(), make(), nengo.processes.WhiteNoise()):
            nengo.Probe(nengo.Node(output, size_out=2), synapse=0)
    assert_same(network, 1.1)


def test_voja():
    with nengo.Network(seed=1) as network:
        ensemble = nengo.Ensemble(30, 2, radius=1.5)
        learned = nengo.Connection(
            nengo.Node([0.6, -0.8]), ensemble, learning_rule_type=nengo.Voja(0.05)
        )
        nengo.Connection(nengo.Node(lambda t: -float(t > 0.1)), learned.learning_rule)
        nengo.Probe(ensemble, "scaled_encoders")
        nengo.Probe(ensemble.neurons)
    assert_same(network, 0.2)


def test_library_networks():
    process = nengo.processes.WhiteSignal(1, 10, y0=0)
    with nengo.Network(seed=2) as network:
        u = nengo.Node(process)
        window = RollingWindow(0.1, 120, process, dimensions=9)
        linear = LinearNetwork(synapses.PadeDelay(0.1, 3), 30, 0.05, 0.001, input_synapse=0.05)
        liquid = EchoState(60, 1, gain=0.003, neuron_type=nengo.LIF(), seed=0)
        for target in (window, linear, liquid):
            nengo.Connection(u, target.input)
        for source in (window.state.neurons, window.output, linear.output, liquid.ensemble.neurons):
            nengo.Probe(source)
    assert_same(network, 0.3)
