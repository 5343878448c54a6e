import subprocess
import sys
import warnings
from types import SimpleNamespace

import nengo
import numpy as np
import pytest
from nengo.exceptions import BuildError, SimulationError

from spikedyn.engine.running import playback
from spikedyn.hardware import capacity
from spikedyn.hardware.backends import run
from spikedyn.hardware.loihi import compat
from spikedyn.hardware.loihi.kernels import compartments, spike_generators
from spikedyn.synapses import Lowpass

NON_LEAKY = {"neuron_type": nengo.SpikingRectifiedLinear()}


def python(script):
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def use_stock(monkeypatch):
    monkeypatch.setattr(compartments, "accelerate", lambda sim: None)


def test_upstream_still_needs_the_numpy_shim(monkeypatch):
    """When this fails, nengo-loihi works on NumPy 2: delete `_NumPy1`."""
    nengo_loihi = compat.import_nengo_loihi()
    calls = {
        nengo_loihi.block: lambda: nengo_loihi.block.Synapse(2).set_weights(np.ones((2, 3))),
        nengo_loihi.neurons: lambda: nengo_loihi.neurons.nengo_rates(nengo.LIF(), 0, [1], [2]),
    }
    for module, call in calls.items():
        call()
        monkeypatch.setattr(module, "np", np)
        with pytest.raises(ValueError, match="Unable to avoid copy"):
            call()


def test_numpy_1_is_never_given_numpy_2s_arguments(monkeypatch):
    """A board's interpreter has NumPy 1. scripts/check-boards tries the real one."""

    def array(*args, copy=True, **kwargs):
        if copy is None:
            raise ValueError("NoneType copy mode not allowed.")
        return np.array(*args, copy=copy or None, **kwargs)

    nengo_loihi = compat.import_nengo_loihi()
    numpy_1 = SimpleNamespace(**{**vars(np), "__version__": "1.24.4", "array": array})
    for module in (compat, nengo_loihi.block, nengo_loihi.neurons):
        monkeypatch.setattr(module, "np", numpy_1)
    compat.import_nengo_loihi()
    rates = nengo_loihi.neurons.nengo_rates(nengo.RectifiedLinear(), 3, [1], [2])
    assert rates.item() == 5


def test_the_emulator_never_imports_the_sdk(install):
    install("nxsdk", source="raise SystemExit('imported')")
    script = "from spikedyn.hardware.loihi import compat\n"
    script += "print(compat.import_nengo_loihi().hardware.HAS_NXSDK)"
    assert python(script) == "False\n"


def test_a_missing_chip_is_an_error_and_not_the_emulator(integrator):
    compat.import_nengo_loihi()
    with pytest.raises(SimulationError, match="needs NxSDK"):
        run(integrator([1])[0], 0.01, "loihi")


def test_the_chip_is_sent_the_emulators_network_and_spikes(install):
    install("nxsdk")
    script = """
import nengo, nxsdk
from spikedyn.hardware.backends import run
with nengo.Network(seed=0) as network:
    x = nengo.Ensemble(20, 1, max_rates=nengo.dists.Uniform(100, 120))
    nengo.Connection(nengo.Node(1.5), x, synapse=0.05)
    nengo.Connection(x, x, transform=-1, synapse=0.05)
    probe = nengo.Probe(x)
chip, emulator = (
    run(network, 0.1, name, prepare_inputs=True)[probe] for name in ("loihi", "loihi_emulator")
)
print(chip[50:].mean() > 0.4, (chip == emulator).all())
nxsdk.answers = False
run(network, 0.1, "loihi_emulator")
try:
    run(network, 0.1, "loihi")
except nengo.exceptions.SimulationError as error:
    print(error)
"""
    assert python(script) == "True True\nBoard connection error\n"


@pytest.mark.parametrize("prepare_inputs", [False, True])
def test_routing_by_table_changes_no_bit(monkeypatch, prepare_inputs):
    with nengo.Network(seed=1) as network:
        a, b = nengo.Ensemble(40, 2), nengo.Ensemble(30, 1, **NON_LEAKY)
        nengo.Connection(nengo.Node(lambda t: [1.6 * np.sin(40 * t), 0.3]), a, synapse=0.01)
        nengo.Connection(a[0], b, synapse=0.01)
        nengo.Connection(b, a[1], transform=-0.5, synapse=0.01)
        sparse = nengo.Sparse((30, 20), indices=[(3, 1), (7, 1), (7, 19)], init=0.002)
        nengo.Connection(a.neurons[10:30], b.neurons, transform=sparse, synapse=0.01)
        probes = [nengo.Probe(a), nengo.Probe(b.neurons), nengo.Probe(b.neurons, "voltage")]
        probes += [nengo.Probe(a.neurons[5:20:2], "input")]
    fast = run(network, 0.2, "loihi_emulator", prepare_inputs=prepare_inputs)
    use_stock(monkeypatch)
    stock = run(network, 0.2, "loihi_emulator", prepare_inputs=prepare_inputs)
    for probe in probes:
        assert stock[probe].any()
        np.testing.assert_array_equal(fast[probe], stock[probe])


@pytest.mark.parametrize("besides", [None, "probe", "sum", "alpha", "function", "pool"])
def test_working_out_the_hosts_spikes_changes_no_bit(monkeypatch, besides):
    """Round inputs bring the generators to their threshold, give or take a rounding."""
    rows = np.repeat([[0, 0.2], [0.6, -0.4], [-3, 1.4], [0.1, 0.8]], 10, axis=0)
    with nengo.Network(seed=2) as network:
        a, b = nengo.Ensemble(20, 2, radius=2), nengo.Ensemble(20, 1)
        u = nengo.Node(playback(rows, 0.002))
        nengo.Connection(u, a, synapse=None)
        nengo.Connection(u, a, transform=[0.5, -1], synapse=0.002)
        nengo.Connection(u[1], a, transform=[[0.3], [1]])
        nengo.Connection(u[0], b.neurons, transform=np.full((20, 1), 0.5), synapse=None)
        nengo.Connection(a[0], b)
        nengo.Connection(a[0], b, function=np.square)
        nengo.Connection(a[0], b, solver=nengo.solvers.LstsqL2(reg=0.5))
        extra = {"sum": {"transform": [[1, 1]] * 2}, "alpha": {"synapse": nengo.Alpha(0.01)}}
        nengo.Connection(
            u, a, **extra.get(besides, {}), function=abs if besides == "function" else None
        )
        if besides == "pool":
            nengo.Connection(nengo.Ensemble(1, 1, neuron_type=nengo.Direct()), b)
        probes = [nengo.Probe(x.neurons, "input") for x in (a, b)]
        probes += [nengo.Probe(u)] if besides == "probe" else []
    spikes, calls = spike_generators.spikes, []
    monkeypatch.setattr(spike_generators, "spikes", lambda *x: calls.append(x) or spikes(*x))
    fast = run(network, 0.1, "loihi_emulator", prepare_inputs=False)
    assert len(calls) == (0 if besides else 5)
    use_stock(monkeypatch)
    stock = run(network, 0.1, "loihi_emulator", prepare_inputs=False)
    for probe in probes:
        assert stock[probe].any()
        np.testing.assert_array_equal(fast[probe], stock[probe])


def test_a_network_that_is_not_copied_gives_the_same_data(integrator):
    network, probe = integrator([3])
    probe.sample_every = 0.002
    copied = run(network, 0.05, "loihi_emulator")[probe]
    assert len(copied) == 25
    np.testing.assert_array_equal(run(network, 0.05, "loihi_emulator", copy=False)[probe], copied)


@pytest.mark.parametrize(
    ("backend", "target", "attr", "message"),
    [
        ("loihi_emulator", lambda n: n.connections[1], "weights", "cannot probe a connection"),
        ("loihi_emulator", lambda n: n.connections[0], "output", "cannot probe a connection"),
        ("loihi_emulator", lambda n: n.ensembles[0], "scaled_encoders", "probe 'scaled_encoders'"),
        ("loihi_emulator", lambda n: n.ensembles[0].neurons, "refractory_time", "probe 'refract"),
        ("braindrop_model", lambda n: n.connections[1], "output", "cannot probe a connection"),
        ("braindrop_model", lambda n: n.ensembles[0], "input", "or a pool's input"),
    ],
)
def test_a_probe_of_what_a_chip_does_not_hold_is_refused(
    integrator, backend, target, attr, message
):
    network, _ = integrator([0])
    with network:
        nengo.Probe(target(network), attr, label="mine")
    with pytest.raises(BuildError, match=f"{message}.*mine"):
        run(network, 0.002, backend)


def test_what_nengo_loihi_has_not_implemented_is_refused_by_name(integrator):
    network, _ = integrator([0], label="noisy", noise=nengo.processes.WhiteNoise())
    with pytest.raises(BuildError, match=r"cannot build .*noisy.*noise"):
        run(network, 0.002, "loihi_emulator")


def test_prepared_inputs_are_neither_clipped_nor_filtered_twice(integrator):
    # Through the transform of 0.1, this pulse is 2.5 times what one generator can send.
    network, probe = integrator(np.r_[np.full(24, 25.0), np.zeros(126)], 128, **NON_LEAKY)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        prepared, plain = (
            run(network, 0.15, "loihi_emulator", prepare_inputs=flag)[probe][30:90].mean()
            for flag in (True, False)
        )
    assert prepared == pytest.approx(0.6, abs=0.06)
    assert plain < 0.3
    assert [c.synapse.tau for c in network.connections] == [0.1, 0.1]
    assert not any(c.solver.weights for c in network.connections)


@pytest.mark.parametrize("prepare_inputs", [False, True])
def test_prepared_generators_start_in_mixed_states(integrator, prepare_inputs):
    """At an input of 0, a generator's two neurons cancel only while they spike together."""
    currents = set()
    for seed in range(4):
        network, _ = integrator([0], 8)
        network.seed = seed
        with network:
            probe = nengo.Probe(network.ensembles[0].neurons, "input")
        network.connections.pop()
        data = run(network, 0.01, "loihi_emulator", prepare_inputs=prepare_inputs)
        currents.add(bool(data[probe].any()))
    assert (True in currents) == prepare_inputs


def test_nengos_non_leaky_neuron_and_our_lowpass_become_loihis(integrator):
    loihis = compat.import_nengo_loihi().LoihiSpikingRectifiedLinear()
    (ours, first), (theirs, second) = (
        integrator([3], **NON_LEAKY),
        integrator([3], neuron_type=loihis),
    )
    ours.connections[1].synapse = Lowpass(0.1)
    np.testing.assert_array_equal(
        run(ours, 0.1, "loihi_emulator")[first], run(theirs, 0.1, "loihi_emulator")[second]
    )


def test_an_overflow_still_wraps_and_warns(monkeypatch):
    with nengo.Network(seed=0) as network:
        source, x = nengo.Ensemble(100, 1), nengo.Ensemble(10, 1)
        nengo.Connection(source.neurons, x.neurons, transform=np.full((10, 100), 0.1), synapse=0.5)
        nengo.Connection(nengo.Node(playback(np.sin(np.arange(50)))), source)
        probe = nengo.Probe(x.neurons, "input")
    with pytest.warns(UserWarning, match="Overflow"):
        fast = run(network, 0.3, "loihi_emulator")[probe]
    use_stock(monkeypatch)
    with pytest.warns(UserWarning, match="Overflow"):
        np.testing.assert_array_equal(fast, run(network, 0.3, "loihi_emulator")[probe])


@pytest.mark.parametrize("neurons", [128, 339, 340, 1024])
def test_capacity_is_nengo_loihis(neurons):
    block = compat.import_nengo_loihi().block
    synapse = block.Synapse(1)
    synapse.set_weights(np.ones((1, neurons)))
    most = block.MAX_SYNAPSE_BITS // synapse.bits()
    assert not capacity.core_overflow(neurons, most)
    assert capacity.core_overflow(neurons, most + 1)


@pytest.mark.parametrize("neurons", [340, 1_000_000])
def test_a_pool_too_large_for_a_core_is_refused_before_it_is_built(integrator, neurons):
    with pytest.raises(BuildError, match=r"too large for a Loihi core.*fewer neurons"):
        run(integrator([0], neurons)[0], 0.002, "loihi_emulator")


def test_a_limit_that_only_the_builder_meets_is_explained():
    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(1, 1)
        for _ in range(5):
            source = nengo.Ensemble(1000, 1, n_eval_points=2)
            nengo.Connection(source.neurons, pool.neurons, transform=np.full((1, 1000), 1e-4))
    with pytest.raises(BuildError, match=r"too large for a Loihi core.*Input axons"):
        run(network, 0.002, "loihi_emulator")
