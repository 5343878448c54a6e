"""What functions see, and what interrupts, errors and divergence leave behind."""

import functools
import itertools
import signal
import tracemalloc

import nengo
import numpy as np
import pytest
from nengo.exceptions import SimulationError, SimulatorClosed, ValidationError

from spikedyn.engine import pure
from spikedyn.engine.running import playback, simulate, simulator

pytestmark = pytest.mark.filterwarnings("ignore:Not compiled")


def watching(look, steps=40):
    """A model whose node gives `look(sim, probe, t)`, where the probe is of noise."""

    def make():
        now = {}
        probe = nengo.Probe(nengo.Node(nengo.processes.WhiteNoise()), synapse=0.005)
        nengo.Probe(nengo.Node(lambda t: look(now["sim"], probe, t) if t else 0))
        return lambda sim: (now.update(sim=sim), sim.run_steps(steps))

    return make


@pytest.mark.parametrize(
    "look",
    [
        lambda sim, probe, t: sim.data[probe].sum(),
        lambda sim, probe, t: sim.n_steps + sim.time + len(sim.trange()),
        lambda sim, probe, t: sim.signals[sim.model.sig[probe]["in"]],
        lambda sim, probe, t: (sim.n_steps == 20 and sim.clear_probes()) or 1,
    ],
    ids=["data", "clock", "signal", "clearing"],
)
def test_a_function_sees_the_simulator_as_it_would_in_nengo(agree, look):
    agree(watching(look))


def test_a_function_may_reset_the_simulator(agree):
    done = set()

    def look(sim, probe, t):
        if sim.n_steps == 20 and sim not in done:
            done.add(sim)
            sim.reset()
        return t

    def make():
        now = {}
        nengo.Probe(nengo.Node(lambda t: look(now["sim"], None, t) if now else 0))
        return lambda sim: (now.update(sim=sim), sim.run_steps(50))

    (times,) = agree(make)
    assert len(times) == 30


def test_a_function_may_close_the_simulator():
    with nengo.Network() as network:
        nengo.Node(lambda t: sim.close() if t > 0.0045 else None, size_out=0)
    with simulator(network) as sim, pytest.raises(SimulatorClosed):
        sim.run(1)
    assert sim.n_steps == 5


def test_functions_that_share_state_are_called_in_nengos_order(agree):
    def make():
        count = itertools.count()

        class Counting(nengo.Process):
            def make_step(self, *args):
                return lambda t: next(count)

        for output in (
            lambda t: next(count),
            Counting(),
            np.frompyfunc(lambda t: next(count), 1, 1),
        ):
            nengo.Probe(nengo.Node(output, size_out=1))

    agree(make)


def test_a_function_may_keep_or_change_its_argument(agree):
    def make():
        kept = []

        def remember(t, x):
            kept.append(x)
            x *= 2
            return kept[len(kept) // 2]

        node = nengo.Node(remember, size_in=1)
        nengo.Connection(nengo.Node(np.cos), node, function=lambda x: (x[0] ** 2,))
        nengo.Probe(node)

    agree(make)


@pytest.mark.parametrize("error", [KeyboardInterrupt, ValueError])
def test_a_run_goes_on_after_an_error_as_in_nengo(agree, error):
    def make():
        stream = itertools.count()

        def read(t):
            if round(t * 1000) == 30:
                raise error
            return next(stream)

        for output in (nengo.processes.FilteredNoise(), read, nengo.processes.WhiteNoise(), np.sin):
            nengo.Probe(nengo.Node(output, size_out=1))

        def drive(sim):
            with pytest.raises(error):
                sim.run(0.1)
            assert sim.n_steps == 29
            sim.run(0.02)

        return drive

    np.testing.assert_array_equal(agree(make)[1][:, 0], np.arange(49))


def interrupted(times):
    stream = itertools.count()

    def read(t):
        value = next(stream)
        for _ in range(times * (value == 30)):
            signal.raise_signal(signal.SIGINT)
        return value

    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(read, size_out=1))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with simulator(network) as sim:
        with pytest.raises(KeyboardInterrupt):
            sim.run(0.1)
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
        steps = sim.n_steps
        sim.run(0.01)
    return steps, sim.data[probe][:, 0]


def test_ctrl_c_lets_the_step_finish():
    steps, samples = interrupted(1)
    assert steps == 31
    np.testing.assert_array_equal(samples, np.arange(41))


def test_a_second_ctrl_c_does_not_wait():
    assert interrupted(2)[0] == 30


@pytest.mark.parametrize("mark", [pure, lambda function: function], ids=["pure", "plain"])
@pytest.mark.parametrize("bad", [None, np.inf, [1, np.nan], "1", [1, 2, 3], {}], ids=repr)
def test_a_bad_value_is_refused_at_its_step(mark, bad):
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(mark(lambda t: [1, 2] if t < 0.0405 else bad)))
    with simulator(network) as sim, pytest.raises(SimulationError, match="<lambda>' returned"):
        sim.run(0.1)
    assert sim.n_steps == len(sim.data[probe]) == 40


def test_only_a_marked_function_runs_ahead_and_only_within_the_run():
    leads, level = {"marked": [], "wrapped": []}, [1]

    def note(name, t):
        leads[name].append(round(t * 1000) - sim.n_steps)
        return level[0]

    marked = pure(lambda t: note("marked", t))
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(marked, size_out=1))
        nengo.Node(functools.wraps(marked)(lambda t: note("wrapped", t)), size_out=1)
    with simulator(network) as sim:
        sim.run_steps(50)
        level[0] = 2
        sim.run_steps(10)
    assert (max(leads["marked"]), len(leads["marked"]), max(leads["wrapped"])) == (50, 60, 1)
    np.testing.assert_array_equal(sim.data[probe][:, 0], [1] * 50 + [2] * 10)
    with pytest.raises(ValidationError, match="function of time"):
        pure(0.5)


def unstable(transform):
    loop = nengo.Node(size_in=2, label="loop")
    nengo.Connection(nengo.Node([1, 1]), loop)
    nengo.Connection(loop, loop, transform=transform)
    return loop


@pytest.mark.filterwarnings("ignore:The model diverged")
@pytest.mark.parametrize("stepped", [False, True])
@pytest.mark.parametrize("transform", [1e9, [[1e9, -2e9], [2e9, 1e9]]], ids=["growing", "turning"])
@pytest.mark.parametrize("kind", [nengo.LIF(), nengo.LIFRate(), nengo.Tanh()], ids=str)
def test_divergence_is_reported_where_no_probe_shows_it(kind, transform, stepped):
    with nengo.Network(seed=0) as network:
        nengo.Connection(unstable(transform), nengo.Ensemble(20, 2, neuron_type=kind))
    with simulator(network) as sim, pytest.raises(FloatingPointError, match=r"NaN by step \d+ in"):
        [sim.step() for _ in range(100)] if stepped else sim.run(10)
    assert sim.n_steps < 400


def test_one_infinite_sample_is_reported_behind_spiking_neurons():
    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(5, 1, intercepts=[-0.9] * 5)
        glitch = playback(np.where(np.arange(300) == 100, np.inf, 0))
        nengo.Connection(nengo.Node(glitch), pool, synapse=None)
    with pytest.raises(FloatingPointError, match="Neurons"):
        simulate(network, 0.3)


def test_overflow_is_warned_of_once():
    with nengo.Network() as network:
        unstable(1e9)
    with pytest.warns(RuntimeWarning, match="overflow.*loop") as caught:
        simulate(network, 1)
    assert len(caught) == 1


@pytest.mark.filterwarnings("ignore:The model diverged")
def test_a_node_is_not_given_the_nan_of_a_diverged_model():
    seen = []
    with nengo.Network() as network:
        motor = nengo.Node(lambda t, x: seen.append(x), size_in=2, size_out=0)
        nengo.Connection(unstable([[1e9, -2e9], [2e9, 1e9]]), motor)
    with pytest.raises(FloatingPointError):
        simulate(network, 1)
    assert len(seen) > 20
    assert not np.isnan(seen).any()


def test_a_transposed_array_is_played_without_python():
    rows = np.arange(12.0).reshape(3, 4).T
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(playback(rows)))
    with simulator(network) as sim:
        sim.run_steps(4)
        assert not sim._program.in_python
    np.testing.assert_array_equal(sim.data[probe], rows)


def test_missing_values_in_an_input_can_be_probed():
    with nengo.Network() as network:
        probe = nengo.Probe(nengo.Node(playback([1, np.nan])))
    np.testing.assert_array_equal(simulate(network, 0.004).data[probe][:, 0], [1, np.nan] * 2)


def test_probes_take_room_as_the_run_goes():
    def until(t):
        if t > 0.5:
            raise StopIteration

    with nengo.Network() as network:
        nengo.Node(until, size_out=0)
        probe = nengo.Probe(nengo.Node(playback(np.arange(3000).reshape(3, 1000))))
    with simulator(network) as sim:
        tracemalloc.start()
        with pytest.raises(StopIteration):
            sim.run(1e9)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    np.testing.assert_array_equal(sim.data[probe][:, 0], np.arange(500) % 3 * 1000)
    assert peak < 6 * sim.data[probe].nbytes
