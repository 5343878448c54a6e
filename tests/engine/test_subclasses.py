"""Users' subclasses, mixins and patches of neurons, synapses, operators and the simulator."""

import functools
import itertools
import warnings

import nengo
import numpy as np
import pytest
from nengo.builder.operator import Copy
from nengo.params import NdarrayParam

import spikedyn
from spikedyn.engine import NotCompiledWarning
from spikedyn.engine.running import simulate

N = 12


def pools(*kinds):
    """An ensemble of each neuron type, side by side, and a second layer of the same."""
    for kind in kinds:
        source = nengo.Node(np.cos)
        for _ in range(2):
            gain, bias = np.linspace(1, 5, N), np.linspace(0, 3, N)
            pool = nengo.Ensemble(N, 1, neuron_type=kind, gain=gain, bias=bias)
            nengo.Connection(source, pool, synapse=None, transform=0.1)
            nengo.Probe(pool.neurons)
            source = pool.neurons[-1]


class Halved(nengo.LIF):
    def step(self, dt, J, output, *state, **named):
        super().step(dt, J / 2, output, *state, **named)


class MixedIn(nengo.AdaptiveLIF, Halved):
    pass


class Disguised(nengo.LIFRate):
    @functools.wraps(nengo.LIFRate.step)
    def step(self, dt, J, output):
        output[...] = J


def per_neuron(base, name, low, high):
    kind = type("PerNeuron", (base,), {name: NdarrayParam(name, shape=("*",))})
    return kind(**{name: np.linspace(low, high, N)})


def patched():
    kind = nengo.LIFRate()
    kind.step = nengo.LIFRate(amplitude=3).step
    return kind


class Softmax(nengo.RectifiedLinear):
    def step(self, dt, J, output):
        output[...] = np.exp(J - J.max()) / np.exp(J - J.max()).sum()


class Leaky(nengo.RectifiedLinear):
    state = {"trace": nengo.dists.Uniform(0, 1)}  # noqa: RUF012
    calls = 0

    def __init__(self, leak):
        super().__init__()
        self.leak = leak

    def step(self, dt, J, output, trace):
        Leaky.calls += 1
        trace += self.leak * (J - trace)
        output[...] = 0.5 * output + trace


class Noisy(nengo.RectifiedLinear):
    def make_state(self, n_neurons, rng=np.random, dtype=None):
        return {"rng": rng}

    def step(self, dt, J, output, rng):
        output[...] = J + rng.normal(size=J.shape)


class Inhibiting(nengo.LIF):
    def step(self, dt, J, output, voltage, refractory_time):
        super().step(dt, J, output, voltage, refractory_time)
        voltage *= 0.5 if output.any() else 1


class Tiring(nengo.RectifiedLinear):
    age = 0

    def step(self, dt, J, output):
        self.age += dt
        output[...] = J * (self.age < 0.1)


class Maturing(nengo.RectifiedLinear):
    state = {"age": nengo.dists.Choice([0.0])}  # noqa: RUF012

    def step(self, dt, J, output, age):
        age += dt
        output[...] = J - (age > 0.03) * J.max()


NEURONS = {
    "inhibiting": Inhibiting,
    "tiring": Tiring,
    "maturing": Maturing,
    "mixin": MixedIn,
    "disguised": Disguised,
    "patched": patched,
    "amplitudes": lambda: per_neuron(nengo.LIF, "amplitude", 1, 2),
    "adaptations": lambda: per_neuron(nengo.AdaptiveLIFRate, "tau_n", 0.01, 0.1),
    "ceilings": lambda: per_neuron(nengo.Sigmoid, "tau_ref", 0.001, 0.002),
    "interacting": Softmax,
    "stateful": lambda: Leaky(0.3),
    "noisy": Noisy,
}


@pytest.mark.filterwarnings("ignore:Non-finite values")
@pytest.mark.parametrize("name", NEURONS)
def test_neurons(agree, name):
    agree(lambda: pools(*[NEURONS[name]()] * 2))


def test_neurons_that_differ_in_a_plain_attribute_are_not_merged(agree):
    agree(lambda: pools(Leaky(0.3), Leaky(0.6), Leaky(0.3)))


@pytest.mark.filterwarnings("ignore:Not compiled")
@pytest.mark.parametrize(("optimize", "calls"), [(True, 2), (False, 6)])
def test_merged_neurons_take_a_call_for_each_layer(optimize, calls):
    with nengo.Network() as network:
        pools(Leaky(0.3), Leaky(0.3), Leaky(0.3))
    with spikedyn.Simulator(network, progress_bar=False, optimize=optimize) as sim:
        Leaky.calls = 0
        sim.run_steps(10)
    assert Leaky.calls == 10 * calls


@pytest.mark.parametrize("leak", [0.9, np.linspace(0, 1, N)])
def test_an_edit_of_one_of_the_merged_types(agree, leak):
    def make():
        pools(Leaky(0.3), edited := Leaky(0.3))
        return lambda sim: (sim.run(0.01), setattr(edited, "leak", leak), sim.run(0.01))

    agree(make)


def test_noise_from_a_generator_that_a_node_shares(agree):
    def make():
        rng = np.random.RandomState(0)
        shared = type("Shared", (nengo.processes.WhiteNoise,), {"get_rng": lambda *_: rng})
        for output in (shared(), lambda t: rng.rand()):
            nengo.Probe(nengo.Node(output, size_out=1))

    agree(make)


def test_merging_keeps_the_order_of_nodes(agree):
    def make():
        count = itertools.count()
        for i in range(4):
            node = nengo.Node(lambda t, x: next(count), size_in=1)
            nengo.Probe(node)
            if i % 2:
                pool = nengo.Ensemble(1, 1, neuron_type=Leaky(0.3))
                nengo.Connection(pool.neurons, node, synapse=None)

    agree(make)


def test_a_parameter_that_changes(agree):
    class Tunable(nengo.RectifiedLinear):
        amplitude = 1

    def make():
        kind = Tunable()
        pools(kind)
        return lambda sim: (sim.run(0.01), setattr(kind, "amplitude", 2), sim.run(0.01))

    agree(make)


def test_a_patch_of_nengo_itself(agree, monkeypatch):
    monkeypatch.setattr(nengo.Tanh, "step", nengo.Sigmoid.step)
    monkeypatch.setattr(nengo.RectifiedLinear, "step", Softmax.step)
    agree(lambda: pools(nengo.Tanh(), nengo.RectifiedLinear()))


def test_a_subclass_that_steps_as_its_base_is_compiled():
    class Renamed(nengo.AdaptiveLIF):
        def rates(self, x, gain, bias):
            return 2 * super().rates(x, gain, bias)

    with nengo.Network() as network, warnings.catch_warnings():
        warnings.simplefilter("error", NotCompiledWarning)
        pools(Renamed())
        assert simulate(network, 0.05).data[network.probes[0]].any()


def primed(base):
    class Primed(base):
        def make_state(self, shape_in, shape_out, dt, dtype=None, y0=0):
            return super().make_state(shape_in, shape_out, dt, dtype, y0=0.5)

    return Primed(0.01)


class Slowed(nengo.Lowpass):
    def _get_ss(self, dt):
        return super()._get_ss(dt / 2)


class Clipped(nengo.Lowpass):
    def make_step(self, *args, **kwargs):
        step = super().make_step(*args, **kwargs)
        return lambda t, x: step(t, x).clip(0, 0.2)


class Greedy(nengo.Lowpass):
    def get_rng(self, rng):
        return np.random.RandomState(rng.randint(9, size=3))


@pytest.mark.parametrize(
    "synapse",
    [
        *map(primed, (nengo.Lowpass, nengo.Alpha, nengo.Triangle)),
        *(kind(0.01) for kind in (Slowed, Clipped, Greedy)),
    ],
    ids=lambda synapse: type(synapse).__name__,
)
def test_synapses(agree, synapse):
    def make():
        for process in (nengo.processes.WhiteNoise(), nengo.processes.FilteredNoise(synapse)):
            nengo.Probe(nengo.Node(process), synapse=synapse)

    agree(make)


def test_a_distribution_that_samples_in_its_own_way(agree):
    class Centred(nengo.dists.Gaussian):
        def sample(self, n, d=None, rng=np.random):
            x = super().sample(n, d, rng)
            return x - x.mean()

    agree(lambda: nengo.Probe(nengo.Node(nengo.processes.WhiteNoise(Centred(0, 1)), size_out=3)))


def test_an_operator_with_its_own_step(agree, monkeypatch):
    class Twice(Copy):
        def make_step(self, signals, dt, rng):
            step = super().make_step(signals, dt, rng)
            return lambda: (step(), step())

    monkeypatch.setattr(nengo.builder.connection, "Copy", Twice)
    agree(lambda: pools(nengo.LIFRate()))


@pytest.mark.parametrize("place", ["above", "below", "instance"])
@pytest.mark.parametrize("name", ["step", "_probe"])
def test_a_hook_on_the_simulator_sees_every_step(name, place):
    seen = []

    def hook(self):
        getattr(super(mixin, self), name)()
        seen.append((self.n_steps, len(self.data[probe])))

    mixin = type("Mixin", (nengo.Simulator,), {name: hook})
    bases = {"above": (mixin, spikedyn.Simulator), "below": (spikedyn.Simulator, mixin)}
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(np.sin))
    with type("Hooked", bases.get(place, (spikedyn.Simulator,)), {})(network) as sim:
        if place == "instance":
            plain = getattr(sim, name)
            setattr(sim, name, lambda: seen.append((plain() or sim.n_steps, len(sim.data[probe]))))
        sim.run_steps(9)
    assert seen == [(n, n) for n in range(1, 10)]
    np.testing.assert_allclose(sim.data[probe][:, 0], np.sin(sim.trange()))


def test_a_patch_of_a_filters_step_takes_effect(agree, monkeypatch):
    step = nengo.LinearFilter.OneX.__call__
    monkeypatch.setattr(nengo.LinearFilter.OneX, "__call__", lambda *given: 2 * step(*given))
    agree(lambda: nengo.Probe(nengo.Node([1, 2]), synapse=0.01))


class Doubled(nengo.LinearFilter.OneX):
    def __init__(self, A, B, C, D, X):
        super().__init__(A, 2 * B, C, D, X)


def slower(self, A, B, C, D, X, original=nengo.LinearFilter.Step.__init__):
    original(self, A / 2, B, C, D, X)


@pytest.mark.parametrize(
    ("owner", "name", "replacement"),
    [
        (nengo.LinearFilter, "OneX", Doubled),
        (nengo.LinearFilter.OneX, "__call__", nengo.LinearFilter.General.__call__),
        (nengo.LinearFilter.Step, "__init__", slower),
    ],
)
def test_any_other_patch_of_a_filters_step_does_too(agree, monkeypatch, owner, name, replacement):
    monkeypatch.setattr(owner, name, replacement)
    agree(lambda: [nengo.Probe(nengo.Node([1, 2]), synapse=s) for s in (0.01, nengo.Alpha(0.01))])
