import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import (
    LinearSystem,
    balred,
    canonical,
    cont2discrete,
    hsvd,
    modred,
    pole_zero_cancel,
    s,
    ss_equal,
    sys2ss,
    sys2tf,
    sys2zpk,
    sys_equal,
    z,
)
from spikedyn.synapses import Alpha, LegendreDelay, Lowpass

MIXTURE = Lowpass(0.05) + 0.3 * Alpha(0.01) - 0.1 * Lowpass(0.5)


@pytest.mark.parametrize("method", ["del", "dc"])
@pytest.mark.parametrize("system", [MIXTURE, cont2discrete(MIXTURE, 0.001)], ids=str)
def test_balanced_reduction_obeys_glovers_bounds(system, method):
    reduced, left_out = balred(system, 2, method), hsvd(system)[2:]
    hertz = np.geomspace(1e-2, 500, 200) * (system.dt or 1)
    error = abs(reduced.evaluate(hertz) - system.evaluate(hertz)).max()
    assert len(reduced) == 2
    assert left_out[0] <= error <= 2 * left_out.sum() * (1 + 1e-9)
    assert (reduced.dcgain == pytest.approx(system.dcgain)) == (method == "dc")


def test_balred_drops_states_without_effect_and_says_when_there_is_nothing_to_do():
    assert balred((-np.diag([1, 2, 3]), [1, 0, 0], [1, 1, 1], 0), 2) == 1 / (s + 1)
    with pytest.warns(UserWarning, match="reduces nothing"):
        assert balred(MIXTURE, 4) == MIXTURE


def test_modred_deletes_a_mode_or_keeps_its_gain():
    system = LinearSystem((-np.diag([1, 4]), [1, 1], [1, 2], 0))
    assert modred(system, 0) == 1 / (s + 1)
    assert modred(system, [0], "dc") == 1 / (s + 1) + 0.5
    with pytest.raises(ValidationError, match="keep_states"):
        modred(system, [2])


def test_pole_zero_cancel_keeps_the_system_real():
    system = LinearSystem(([-1 + 1e-4j, -1 - 1e-4j], [-1, -2, -3], 5))
    assert pole_zero_cancel(system) == system
    assert pole_zero_cancel(system, tol=1e-3) == 5 * (s + 1) / (s + 2) / (s + 3)


def test_casts_and_equality():
    delay = LegendreDelay(0.1, 3)
    for cast in (sys2ss, sys2tf, sys2zpk, canonical):
        assert sys_equal(cast(delay), delay)
        assert not sys_equal(cast(delay), 1.001 * delay)
    assert sys_equal(delay, 1.001 * delay, rtol=0.01)
    assert not sys_equal(1 / s**4, 1 / s**4 + Lowpass(1))
    assert ss_equal(canonical(Alpha(0.1), False), ([[-20, 1], [-100, 0]], [0, 100], [1, 0], 0))
    assert not ss_equal(canonical(delay), delay)
    assert sys_equal(canonical(delay.X), delay.X)
    with pytest.raises(ValidationError, match="analog and a discrete"):
        sys_equal(s, z)
