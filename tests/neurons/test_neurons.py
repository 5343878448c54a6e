import nengo
import numpy as np
import pytest
from nengo.exceptions import SimulatorClosed, ValidationError
from scipy.stats import kstest

from spikedyn.engine.running import simulate, simulator
from spikedyn.neurons import cancel_adaptation, init_lif, isi_position, state_discrepancy
from spikedyn.synapses import Lowpass

STATE = ("input", "voltage", "refractory_time")


def driven(currents, neuron_type=None, **kwargs):
    n = len(currents)
    with nengo.Network(seed=0) as network:
        ens = nengo.Ensemble(
            n,
            1,
            gain=np.ones(n),
            bias=currents,
            encoders=np.ones((n, 1)),
            n_eval_points=2,
            neuron_type=neuron_type or nengo.LIF(),
            **kwargs,
        )
    return network, ens


def test_position_runs_from_spike_to_spike():
    lif = nengo.LIF()
    positions = isi_position(lif, [3, 3, 1], [0, 1, 0.5], [lif.tau_ref + 0.001, 0, 0])
    np.testing.assert_allclose(positions, [0, 1, np.nan], atol=1e-12)
    assert isi_position(lif, 3, 1, 0) == 1


def test_position_advances_at_the_firing_rate():
    currents, dt = np.array([1.2, 4, 30]), 0.0005
    network, ens = driven(currents)
    with network:
        probes = [nengo.Probe(ens.neurons, name) for name in STATE]
    sim = simulate(network, 0.2, dt=dt)
    positions = isi_position(ens.neuron_type, *(sim.data[probe] for probe in probes), dt)
    rates = ens.neuron_type.rates(0, np.ones(3), currents)
    np.testing.assert_allclose(np.diff(positions, axis=0) % 1 / (rates * dt), 1, atol=1e-6)


@pytest.mark.parametrize("shape", [(1, 1), (0.5, 2), (3, 1)])
def test_discrepancy_is_scipys_statistic_of_the_firing_neurons(shape):
    sample = np.random.default_rng(0).beta(*shape, size=(20, 10))
    padded = np.hstack([sample, np.full((20, 3), np.nan)])
    assert state_discrepancy(padded) == pytest.approx(kstest(sample.ravel(), "uniform").statistic)
    np.testing.assert_array_equal(padded[:, :10], sample)


@pytest.mark.parametrize(("low", "high"), [(0, 1), (-0.01, 1), (0, 1.01), (2, 3), (0.5, 0.5)])
def test_discrepancy_is_exact_for_many_values_and_those_out_of_range(low, high):
    sample = np.random.default_rng(0).uniform(low, high, 50_001)
    assert abs(state_discrepancy(sample) - kstest(sample, "uniform").statistic) < 1e-14


@pytest.mark.parametrize("engine", [nengo.Simulator, simulator])
def test_init_lif_sets_nengolibs_state(engine):
    network, ens = driven([0.5, 1.5, 2, 5, 30, 60], radius=2)
    with engine(network) as sim:
        returned = init_lif(sim, ens, x0=[1.2], rng=np.random.RandomState(1))
        held = [sim.signals[sim.model.sig[ens.neurons][name]] for name in STATE[1:]]
    # From nengolib 0.5.2 on Nengo 2.8.
    voltage = [0.67102949, 0.74456354, 0, 0, 0, 0]
    refractory = [0, 0, 0.00299866, 0.0012059, 0.00260897, 0.00278459]
    np.testing.assert_allclose(returned, [voltage, refractory], atol=1e-8)
    np.testing.assert_array_equal(held, returned)


def test_init_lif_mixes_adapted_neurons_and_rests_silent_ones():
    lif = nengo.AdaptiveLIF(initial_state={"adaptation": nengo.dists.Choice([2])})
    currents = np.r_[1, 2.5, np.linspace(3.1, 40, 4000)]
    network, ens = driven(currents, lif)
    with simulator(network) as sim:
        voltage, refractory = init_lif(sim, ens, rng=np.random.default_rng(0))
    assert list(voltage[:2]) == [0, 0.5]
    assert state_discrepancy(isi_position(lif, currents - 2, voltage, refractory)) < 0.03


@pytest.mark.parametrize(("rate", "tau"), [(20, 0.005), (150, 0.02)])
def test_mixed_neurons_have_the_mean_and_variance_of_theorem_3_2_1(rate, tau):
    n, dt = 4000, 5e-5
    network, ens = driven(np.full(n, sum(nengo.LIF().gain_bias(rate, 0))))
    with network:
        probe = nengo.Probe(ens.neurons)
    with simulator(network, dt=dt) as sim:
        init_lif(sim, ens)
        sim.run(0.03)
    filtered = Lowpass(tau).filt(sim.data[probe], dt=dt)[59::60]
    t = sim.trange()[59::60]
    c, k, rest = np.exp(-1 / (rate * tau)), np.floor(rate * t), np.exp(-t / tau)
    mean = rate * (1 - rest)  # Eq. 3.10
    square = (1 + c) * (1 + rest**2) / 2 - c ** (k + 1) - rest**2 / c**k
    variance = rate * square / (tau * (1 - c)) - mean**2
    assert (abs(filtered.mean(axis=1) - mean) < 4 * np.sqrt(variance / n)).all()
    np.testing.assert_allclose(filtered.var(axis=1), variance, rtol=0.2)


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
@pytest.mark.parametrize(
    ("plain", "adaptive"), [(nengo.LIF, nengo.AdaptiveLIF), (nengo.LIFRate, nengo.AdaptiveLIFRate)]
)
def test_autapses_cancel_adaptation(plain, adaptive, engine):
    adapting = adaptive(tau_n=0.05, inc_n=0.03)
    with nengo.Network() as network:
        stimulus = nengo.Node(lambda t: np.sin(20 * t))
        ensembles = [
            nengo.Ensemble(20, 1, radius=1.5, neuron_type=kind, seed=1)
            for kind in (plain(), adapting, adapting)
        ]
        for ens in ensembles:
            nengo.Connection(stimulus, ens)
        cancel_adaptation(ensembles[-1])
        probes = [nengo.Probe(ens.neurons) for ens in ensembles]
    sim = simulate(network, 0.4, engine=engine, dt=0.002)
    reference, adapted, cancelled = (sim.data[probe] for probe in probes)
    np.testing.assert_allclose(cancelled, reference, atol=1e-6)
    assert adapted.sum() < 0.9 * reference.sum()


def test_a_copied_network_cancels_its_own_adaptation():
    network, ens = driven([5.0], nengo.AdaptiveLIFRate(tau_n=0.02))
    with network:
        cancel_adaptation(ens)
        nengo.Probe(ens.neurons)
    copy = network.copy()
    rates = simulate(copy, 0.05).data[copy.probes[0]]
    np.testing.assert_allclose(rates, nengo.LIFRate().rates(0, [1], [5]).item())


def test_bad_input_is_named():
    network, ens = driven([2.0])
    _, rate = driven([2.0], nengo.LIFRate())
    with simulator(network) as sim:
        for x0 in ([0, 0], np.nan):
            with pytest.raises(ValidationError, match="x0: must be 1 finite"):
                init_lif(sim, ens, x0)
        with pytest.raises(ValidationError, match=r"must be nengo\.LIF"):
            init_lif(sim, rate)
        with pytest.raises(ValidationError, match="not in the simulator"):
            init_lif(sim, driven([2.0])[1])
    with pytest.raises(SimulatorClosed):
        init_lif(sim, ens)
    with pytest.raises(ValidationError, match="AdaptiveLIF"):
        cancel_adaptation(ens)
    with pytest.raises(ValidationError, match="firing"):
        state_discrepancy([np.nan])
