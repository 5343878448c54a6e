import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import cont2discrete, s, z
from spikedyn.synapses import (
    Alpha,
    Bandpass,
    BoxFilter,
    DoubleExp,
    Highpass,
    Lowpass,
    PadeDelay,
    ss2sim,
)

DELAY = PadeDelay(0.1, 6)


def test_filters_have_their_transfer_functions():
    assert Alpha(0.1) == DoubleExp(0.1, 0.1) == 1 / (0.1 * s + 1) ** 2
    assert Highpass(0.1, 3) == (1 - Lowpass(0.1)) ** 3
    assert BoxFilter(3, normalized=False) == 3 * BoxFilter(3) == 1 + 1 / z + z**-2
    assert abs(Bandpass(7, 4).evaluate(7)) == pytest.approx(4)


def test_principle_3():
    mapped = ss2sim(DELAY, 0.05, None)
    np.testing.assert_allclose(mapped.A, 0.05 * DELAY.A + np.eye(6))
    np.testing.assert_allclose(mapped.B, 0.05 * DELAY.B)


@pytest.mark.parametrize("dt", [1e-4, 1e-3, 0.02])
def test_the_discrete_mapping_is_exact(dt):
    """Definition 5.1.2: the synapse in place of the integrator gives the wanted system."""
    points = np.exp(2j * np.pi * np.array([0.1, 3, 20]) * dt)
    synapse = cont2discrete(Lowpass(0.05), dt)
    realized = ss2sim(DELAY, Lowpass(0.05), dt)(1 / synapse(points))
    np.testing.assert_allclose(realized, cont2discrete(DELAY, dt)(points), rtol=1e-8)


@pytest.mark.parametrize("dt", [None, 0.001])
def test_a_higher_order_synapse_keeps_the_poles_and_the_dc_gain(dt):
    system, synapse = DELAY, DoubleExp(0.02, 0.005)
    if dt:
        system, synapse = cont2discrete(DELAY, dt), cont2discrete(Lowpass(0.02), dt) / z**3
    mapped = ss2sim(system, synapse, dt)
    np.testing.assert_allclose(
        np.sort_complex(mapped.poles), np.sort_complex(1 / synapse(system.poles))
    )
    assert mapped(1 / synapse.dcgain) == pytest.approx(1)


@pytest.mark.parametrize(
    ("synapse", "dt", "name"),
    [
        (0.1, -1, "dt"),
        (1 / z, None, "dt"),
        (Highpass(0.1), None, "synapse"),
        (None, None, "synapse"),
        (0, 0.1, "synapse"),
    ],
)
def test_bad_arguments_are_named(synapse, dt, name):
    with pytest.raises(ValidationError, match=name):
        ss2sim(DELAY, synapse, dt)
