import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import cont2discrete
from spikedyn.synapses import LegendreDelay, LegendreStepper


@pytest.mark.parametrize("order", [1, 2, 7, 24])
def test_running_sums_equal_the_dense_euler_step(order):
    u = np.random.default_rng(0).normal(size=400)
    dense = cont2discrete(LegendreDelay(2.0, order), 0.001, "euler")
    stepper = LegendreStepper(2.0, order)
    y = np.concatenate([stepper.run(u[:150]), stepper.run(u[150:])])
    np.testing.assert_allclose(y, dense.filt(u), atol=1e-12)
    np.testing.assert_allclose(stepper.state, [x.filt(u)[-1] for x in dense], atol=1e-12)


@pytest.mark.parametrize("order", [1, 2, 3, 8, 301])
def test_leaps_equal_single_steps_from_any_state(order):
    stepped, leapt = (LegendreStepper(1, order, 0.2 / order**2) for _ in range(2))
    stepped.state[:] = leapt.state[:] = np.random.default_rng(0).normal(size=order)
    for u, steps in [(1, 1), (-0.5, 9 * order), (2, 9 * order), (0, 3)]:
        assert leapt.leap(u, steps) == pytest.approx(stepped.run(np.full(steps, u))[-1], abs=1e-9)
        np.testing.assert_allclose(leapt.state, stepped.state, atol=1e-10)


def test_a_step_arrives_after_theta():
    stepper = LegendreStepper(3.0, 200, 1e-5)
    y = [stepper.leap(1, 30_000) for _ in range(20)]
    np.testing.assert_allclose(y, [0] * 9 + [0.5] + [1] * 10, atol=0.03)


def test_divergence_is_an_error_that_keeps_the_state():
    stepper = LegendreStepper(1, 100, dt=0.1)
    with pytest.raises(FloatingPointError, match="dt"):
        stepper.run(np.ones(2000))
    assert not stepper.state.any()


def test_bad_arguments_are_named():
    stepper = LegendreStepper(1, 4)
    with pytest.raises(ValidationError, match="u: "):
        stepper.run([1, np.nan])
    with pytest.raises(ValidationError, match="steps: "):
        stepper.leap(1, 0)
    stepper.state = np.zeros(5)
    with pytest.raises(ValidationError, match="state: "):
        stepper.run([1])
