import copy
import pickle

import nengo
import numpy as np
import pytest
import scipy.signal
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import (
    LinearSystem,
    cont2discrete,
    discrete2cont,
    nrmse,
    s,
    shift,
    white_noise,
    z,
)
from spikedyn.synapses import Alpha, DiscreteDelay, Highpass, LegendreDelay, Lowpass, PadeDelay

POINTS = np.array([0.3j, 2 + 5j, -1 + 40j])


def random_system(seed, order=4, inputs=1, outputs=1):
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(order, order)) - 4 * np.eye(order)
    shapes = (order, inputs), (outputs, order), (outputs, inputs)
    return LinearSystem((A, *(rng.normal(size=shape) for shape in shapes)))


def test_the_three_forms_describe_one_system():
    expected = 4 * (POINTS + 1) / (POINTS**2 + 5 * POINTS + 6)
    for form in ([4, 4], [1, 5, 6]), ([-1], [-2, -3], 4), ([[-2, 0], [0, -3]], [1, 1], [-4, 8], 0):
        system = LinearSystem(form)
        np.testing.assert_allclose(system(POINTS), expected)
        np.testing.assert_allclose(system.num.coeffs, [4, 4])
        np.testing.assert_allclose(sorted(system.poles), [-3, -2])
        np.testing.assert_allclose([*system.zeros, system.gain, system.dcgain], [-1, 4, 2 / 3])
        assert system == system.observable == system.controllable == LinearSystem(system.ss)


@pytest.mark.parametrize("seed", range(8))
def test_algebra_is_that_of_the_responses(seed):
    f, g = random_system(seed), [random_system(seed + 50, 3), Alpha(0.1), s + 2][seed % 3]
    F, G = f(POINTS), g(POINTS)
    cases = [
        (f + g, F + G),
        (f - g, F - G),
        (f * g, F * G),
        (f / g, F / G),
        (2 - f, 2 - F),
        (3 / f, 3 / F),
        (np.float64(2) * f / 5, 0.4 * F),
        (f**3, F**3),
        (g**-2, G**-2),
        (f**0, F**0),
        (~f, 1 / F),
        (nengo.Lowpass(0.1) * f, F / (0.1 * POINTS + 1)),
    ]
    for system, expected in cases:
        np.testing.assert_allclose(system(POINTS), expected, rtol=1e-8)


def test_products_of_many_inputs_and_outputs():
    f, g = random_system(0, inputs=2, outputs=3), random_system(1, outputs=2)
    np.testing.assert_allclose((f * g)(POINTS), f(POINTS) @ g(POINTS))
    with pytest.raises(ValidationError, match="shapes"):
        g * f


def test_algebra_stays_accurate_at_high_order():
    delay, hertz = LegendreDelay(1, 80), np.linspace(0, 10, 7)
    expected = np.exp(-4j * np.pi * hertz) / (0.2j * np.pi * hertz + 1)
    np.testing.assert_allclose((delay**2 * Lowpass(0.1)).evaluate(hertz), expected, atol=1e-9)


def test_a_change_of_state_keeps_the_transfer_function():
    system, T = PadeDelay(0.1, 4), np.random.default_rng(0).normal(size=(4, 4))
    changed, u = system.transform(T), white_noise(0.2, 30, seed=0)
    assert LinearSystem(changed.ss) == system
    np.testing.assert_allclose(changed.X.filt(u) @ T.T, system.X.filt(u), atol=1e-12)
    np.testing.assert_allclose(LinearSystem(changed.ss).X.filt(u), changed.X.filt(u), atol=1e-12)
    np.testing.assert_allclose([shift(x.filt(u)) for x in changed], changed.X.filt(u).T, atol=1e-12)


def test_equality_hashing_and_copying():
    assert Lowpass(0.1) == nengo.Lowpass(0.1)
    assert Lowpass(0.1) == 1 / (0.1 * s + 1)
    assert len({Lowpass(0.1), Alpha(0.1) / Lowpass(0.1), Lowpass(0.1001)}) == 2
    assert DiscreteDelay(1000) != DiscreteDelay(1001)
    assert s != z
    system = PadeDelay(1, 40)
    assert pickle.loads(pickle.dumps(system)) == copy.deepcopy(system) == system


@pytest.mark.parametrize(
    "system", [Lowpass(0.01), Alpha(0.01), Highpass(0.01), PadeDelay(0.05, 4)], ids=str
)
@pytest.mark.parametrize("options", [{}, {"axis": 1}, {"filtfilt": True}, {"dt": 0.004}])
def test_filt_is_nengos(system, options):
    u = np.random.default_rng(0).normal(size=(40, 30))
    theirs = nengo.LinearFilter(system.num.coeffs, system.den.coeffs)
    np.testing.assert_allclose(system.filt(u, **options), theirs.filt(u, **options), atol=1e-9)


def test_filt_of_several_inputs_is_scipys():
    system, u = random_system(2, inputs=2, outputs=3), np.random.default_rng(0).normal(size=(50, 2))
    expected = scipy.signal.lsim(tuple(system.ss), u, np.arange(50) * 0.01, interp=False)[1]
    np.testing.assert_allclose(system.filt(u, dt=0.01), expected, atol=1e-10)
    with pytest.raises(ValidationError, match="2 inputs"):
        system.filt(u[:, 0])


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_several_outputs_lose_no_step_as_a_filter_a_node_or_a_synapse(engine):
    system = LinearSystem((*random_system(2, inputs=2, outputs=2).ss[:3], 0))
    u = np.random.default_rng(0).normal(size=(50, 2))
    expected = scipy.signal.lsim(tuple(system.ss), u, np.arange(50) * 0.001, interp=False)[1]
    with nengo.Network() as network:
        source, node = nengo.Node(playback(u)), nengo.Node(system)
        nengo.Connection(source, node, synapse=None)
        probes = nengo.Probe(node), nengo.Probe(source, synapse=system)
    data = simulate(network, 0.05, engine=engine).data
    for y in (system.filt(u), *(data[probe] for probe in probes)):
        np.testing.assert_allclose(y, expected, atol=1e-12)


def test_filt_starts_at_rest_and_can_work_in_place():
    u = np.full((20, 2), [1.0, 3.0])
    delayed = 2 * cont2discrete(Alpha(0.1), 0.001) / z**5
    np.testing.assert_allclose(delayed.filt(u, y0=[2, 6]), 2 * u)
    expected = Lowpass(0.1).filt(u)
    assert Lowpass(0.1).filt(u, copy=False) is u
    np.testing.assert_array_equal(u, expected)


def test_impulse_response_of_a_lowpass():
    t = (np.arange(100) + 0.5) * 1e-3
    np.testing.assert_allclose(Lowpass(0.1).impulse(100), np.exp(-t / 0.1) / 0.1, rtol=1e-5)


def test_a_delay_shifts_by_one_step_less_in_filt_than_as_a_synapse():
    u = white_noise(0.1, 50, seed=0)
    with nengo.Network() as network:
        probe = nengo.Probe(
            nengo.Node(nengo.processes.PresentInput(u, 0.001)), synapse=DiscreteDelay(9)
        )
    with nengo.Simulator(network) as sim:
        sim.run(0.1)
    np.testing.assert_array_equal(sim.data[probe][:, 0], shift(u, 9))
    np.testing.assert_array_equal(DiscreteDelay(9).filt(u), shift(u, 8))


def test_it_serves_wherever_nengo_takes_a_synapse():
    def run(synapse):
        with nengo.Network(seed=0) as network:
            u = nengo.Node(nengo.processes.FilteredNoise(synapse))
            ensemble = nengo.Ensemble(20, 1)
            nengo.Connection(u, ensemble, synapse=synapse)
            out = nengo.Node(size_in=1)
            rule = nengo.Connection(
                ensemble, out, learning_rule_type=nengo.PES(pre_synapse=synapse)
            )
            nengo.Connection(out, rule.learning_rule)
            probe = nengo.Probe(rule, "weights", synapse=synapse)
        with nengo.Simulator(network) as sim:
            sim.run(0.05)
        return sim.data[probe]

    np.testing.assert_allclose(run(Alpha(0.01)), run(nengo.Alpha(0.01)), atol=1e-14)


def test_zero_order_hold_of_a_lowpass():
    a = np.exp(-0.01 / 0.1)
    assert cont2discrete(Lowpass(0.1), 0.01) == (1 - a) / (z - a)


@pytest.mark.parametrize(
    ("method", "alpha"), [("zoh", None), ("bilinear", None), ("euler", None), ("gbt", 0.3)]
)
def test_discretisation_is_undone(method, alpha):
    system = random_system(3, inputs=2, outputs=2)
    back = discrete2cont(cont2discrete(system, 0.01, method, alpha), 0.01, method, alpha)
    for ours, original in zip(back.ss, system.ss, strict=True):
        np.testing.assert_allclose(ours, original, atol=1e-9)


def test_nrmse_and_shift():
    u = np.array([3.0, -4.0, 1.0])
    assert nrmse(0 * u, u) == 1
    assert nrmse(1.5 * u[:, None], u) == pytest.approx(0.5)
    np.testing.assert_allclose(nrmse(np.outer(u, [2, 4]), u, axis=0), [1, 3])
    np.testing.assert_array_equal(shift([1, 2, 3], 2, value=0.5), [0.5, 0.5, 1])
    np.testing.assert_array_equal(shift(u, 5), 0)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: cont2discrete(Lowpass(1), 0), "dt"),
        (lambda: cont2discrete(Lowpass(1), np.nan), "dt"),
        (lambda: cont2discrete(Lowpass(1), 0.1, "exact"), "method"),
        (lambda: cont2discrete(1 / z, 0.1), "discrete already"),
        (lambda: discrete2cont(1 / z, 0.1), "pole"),
        (lambda: Lowpass(1).filt([1.0], dt=-1), "dt"),
        (lambda: s.filt([1.0]), "not causal"),
        (lambda: s * z, "analog and a discrete"),
        (lambda: LinearSystem("lowpass"), "sys"),
        (lambda: LinearSystem(([1], [0])), "den"),
        (lambda: LinearSystem((np.eye(2), [1], [1, 1], 0)), "shapes"),
        (lambda: Alpha(1).transform(np.ones((2, 2))), "invertible"),
        (lambda: nrmse(np.ones(3), np.ones(4)), "shape"),
        (lambda: shift([1], -1), "amount"),
    ],
)
def test_errors_name_the_cause(call, name):
    with pytest.raises(ValidationError, match=name):
        call()
