from math import factorial

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.integrate import solve_ivp

from spikedyn.signal import LinearSystem, cont2discrete, s
from spikedyn.synapses import (
    Alpha,
    DoubleExp,
    Lowpass,
    map_linear,
    map_nonlinear,
    reciprocal_series,
    ss2sim,
)

rng = np.random.default_rng(0)
SYSTEM = LinearSystem([rng.normal(size=shape) for shape in [(3, 3), (3, 2), (2, 3), (2, 2)]])
SYNAPSES = [Lowpass(0.1), DoubleExp(0.1, 0.03), Alpha(0.05) * Lowpass(0.2)]


def held(*taus, dt=0.01):
    first, *rest = (cont2discrete(Lowpass(tau), dt) for tau in taus)
    return first * held(*taus[1:], dt=dt) if rest else first


def implemented(mapped, synapse, point):
    """F^H(1 / H) of Eq. 5.3, with each input standing for a power of s or z times u."""
    powers = point ** np.arange(mapped.size_in // SYSTEM.size_in)
    return mapped(1 / synapse(point)) @ np.kron(powers[:, None], np.eye(SYSTEM.size_in))


def test_lemma_gives_the_pulse_extender_of_eq_5_38():
    c = [(-0.3) ** i / factorial(i + 1) for i in range(4)]
    np.testing.assert_allclose(reciprocal_series(c, 4), [1, 0.15, 0.3**2 / 12, 0], atol=1e-15)


def test_lemma_is_a_reciprocal_and_its_own_inverse():
    c = [2, *np.random.default_rng(1).normal(size=7)]
    b = reciprocal_series(c, 8)
    np.testing.assert_allclose(np.convolve(b, c)[:8], np.eye(8)[0], atol=1e-13)
    np.testing.assert_allclose(reciprocal_series(b, 8), c)


@pytest.mark.parametrize("synapse", [*SYNAPSES, held(0.1), held(0.1, 0.03, 0.02)], ids=str)
def test_theorem_5_1_2(synapse):
    system = SYSTEM if synapse.analog else cont2discrete(SYSTEM, 0.01)
    mapped = map_linear(system, synapse)
    for point in (0.3j, 2 + 9j, -1.5 + 0.1j):
        np.testing.assert_allclose(implemented(mapped, synapse, point), system(point), rtol=1e-9)


def test_a_synapse_with_a_zero_is_mapped_ever_better():
    synapse = (0.02 * s + 1) * Alpha(0.1)
    errors = [
        abs(implemented(map_linear(SYSTEM, synapse, order), synapse, 5j) - SYSTEM(5j)).max()
        for order in (2, 4, 6)
    ]
    np.testing.assert_allclose(np.diff(np.log10(errors)), -2, atol=0.1)  # (0.02 * 5) ** order


def test_without_derivatives_the_poles_are_mirrored():
    synapse, system = DoubleExp(0.1, 0.025), 1 / (s + 3)
    mapped = ss2sim(system, synapse, None)
    np.testing.assert_allclose(map_linear(system, synapse).B[:, :1], mapped.B)
    loop = ~synapse - mapped.A.item()
    np.testing.assert_allclose(np.sort(loop.zeros), [-(10 + 40) + 3, -3])


@pytest.mark.parametrize("synapse", [*SYNAPSES, held(0.1, 0.03)], ids=str)
def test_nonlinear_mapping_of_a_linear_system_is_the_linear_one(synapse):
    system, rng = LinearSystem(SYSTEM.ss, synapse.analog), np.random.default_rng(2)
    function = map_nonlinear(lambda x, u: system.A @ x + system.B @ u, synapse)
    x, u = rng.normal(size=3), rng.normal(size=(len(synapse), 2))
    exact, constant = map_linear(system, synapse), ss2sim(system, synapse, None)
    np.testing.assert_allclose(function(x, *u), exact.A @ x + exact.B @ u.ravel(), rtol=1e-6)
    np.testing.assert_allclose(function(x, u[0]), constant.A @ x + constant.B @ u[0], rtol=1e-6)


def test_third_derivatives_match_their_closed_form():
    # For dx/dt = x**2, the derivative of order i is i! x**(i + 1).
    function = map_nonlinear(np.square, Lowpass(0.5) ** 3)
    expected = 0.7 + 1.5 * 0.7**2 + 0.75 * 2 * 0.7**3 + 0.125 * 6 * 0.7**4
    assert function(0.7) == pytest.approx(expected, rel=1e-7)


def test_theorem_5_1_3():
    def pendulum(x, u):
        return np.array([x[1], -30 * np.sin(x[0]) + u * np.cos(x[0])])

    def through_synapse(t, y):
        drive = function(y[:2], 5 * np.sin(3 * t), 15 * np.cos(3 * t))
        return [*y[2:], *(drive - y[:2] - 0.13 * y[2:]) / 0.003]

    function, start = map_nonlinear(pendulum, DoubleExp(0.1, 0.03)), [2.0, 0.0]
    options = {"t_eval": np.linspace(0, 1, 20), "rtol": 1e-8, "atol": 1e-8, "method": "DOP853"}
    ideal = solve_ivp(lambda t, x: pendulum(x, 5 * np.sin(3 * t)), (0, 1), start, **options)
    actual = solve_ivp(through_synapse, (0, 1), [*start, *pendulum(start, 0)], **options)
    np.testing.assert_allclose(actual.y[:2], ideal.y, atol=1e-5)


def test_theorem_5_1_4():
    def step(x):
        return x + 0.1 * np.cos(3 * x)

    # The synapse starts at rest, off the orbit; its own poles forget that within a few steps.
    synapse = held(0.002, 0.001, dt=0.001)
    with nengo.Network() as network:
        x = nengo.Node(lambda t, x: x, size_in=1)
        nengo.Connection(x, x, function=map_nonlinear(step, synapse), synapse=synapse)
        probe = nengo.Probe(x)
    with nengo.Simulator(network, progress_bar=False) as sim:
        sim.run_steps(30)
    orbit = sim.data[probe][:, 0]
    assert np.ptp(orbit[14:]) > 1e-3
    np.testing.assert_allclose(orbit[15:], step(orbit[14:-1]), atol=1e-7)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("coefficients", lambda: reciprocal_series([0, 1], 3)),
        ("order", lambda: map_linear(SYSTEM, (s + 1) * Alpha(0.1))),
        ("order", lambda: map_nonlinear(np.sin, held(0.1), order=2)),
        ("synapse", lambda: map_linear(SYSTEM, held(0.1))),
        ("f", lambda: map_nonlinear(np.sum, 0.1)([1, 2])),
    ],
)
def test_bad_arguments_are_named(name, call):
    with pytest.raises(ValidationError, match=f"{name}: "):
        call()
