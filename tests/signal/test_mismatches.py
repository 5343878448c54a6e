"""Input that could be misread is read rightly, refused or warned of."""

import nengo
import numpy as np
import pytest
import scipy.signal
from nengo.exceptions import ValidationError

from spikedyn.signal import LinearSystem, cont2discrete, discrete2cont, nrmse, s, shift, z
from spikedyn.synapses import (
    Alpha,
    DelayedLowpass,
    HeteroSynapse,
    Lowpass,
    PadeDelay,
    PulseDoubleExp,
    legendre_basis,
    pade_basis,
    ss2sim,
)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
U, STEPPED = np.sin(np.arange(50) / 5), cont2discrete(Lowpass(0.1), 0.002)


def build(synapse):
    with nengo.Network() as network:
        nengo.Probe(nengo.Node(1), synapse=synapse)
    nengo.Simulator(network, progress_bar=False).close()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: STEPPED.filt(U, dt=0.01), "dt = 0.002 .* dt = 0.01"),
        (lambda: (2 * STEPPED**2 / z + 1).X.impulse(5, dt=0.01), "dt"),
        (lambda: STEPPED * cont2discrete(Lowpass(0.1), 0.001), "dt"),
        (lambda: discrete2cont(STEPPED, 0.001), "dt"),
        (lambda: ss2sim(Alpha(1), STEPPED, 0.001), "dt"),
        (lambda: build(DelayedLowpass(0.1, 0.004, dt=0.002)), "dt"),
        (lambda: build(PulseDoubleExp(0.1, 0.01, 0.001, 1, dt=0.002)), "dt"),
        (lambda: build(HeteroSynapse([STEPPED], elementwise=True)), "dt"),
        (lambda: LinearSystem(([0.1], [1, -0.9], 0.001), analog=False), "num, den, dt"),
        (lambda: LinearSystem(([0.1], [1, -0.9], 1), analog=False), "num, den, dt"),
        (lambda: LinearSystem(([0.2], [2, -1.8], 0.001), analog=False), "num, den, dt"),
        (lambda: build(1 - Lowpass(0.1)), "extra delay"),
        (lambda: Alpha(1).transform([[1, 1], [0, 1]], [[1, 0], [-1, 1]]), "transposed"),
        (lambda: legendre_basis([0, 1.5], 3), "t: 1.5 is outside"),
        (lambda: pade_basis(-0.1, 3), "t: -0.1 is outside"),
        (lambda: PadeDelay(1, 10, p=3), "polynomials"),
    ],
)
def test_warnings_name_the_cause(call, cause):
    with pytest.warns(UserWarning, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: LinearSystem((-1, np.ones((1, 3)), np.ones((2, 1)), np.ones((3, 2)))), "D: "),
        (lambda: LinearSystem((-1, np.ones((1, 2)), np.ones((2, 1)), np.ones(4))), "D: "),
        (lambda: LinearSystem((-np.eye(2), [[1, 1]], [1, 1], 0)), "transposed"),
        (lambda: LinearSystem(([], [-1 + 1j], 1)), "conjugate"),
        (lambda: LinearSystem(scipy.signal.cont2discrete(([-1], [-2], 1), 0.1)), "dlti"),
        (lambda: LinearSystem(scipy.signal.cont2discrete(([-1], [-2], 1), 1)), "dlti"),
        (lambda: LinearSystem(([0.5], [0.9, 0.8], 2, 0.001), analog=False), "dlti"),
        (lambda: LinearSystem(scipy.signal.dlti(1, [1, 0.5]), analog=True), "analog"),
        (lambda: Lowpass(1).filt([1.0, 2.0], copy=False), "in place"),
        (lambda: Lowpass(1).filt(np.arange(3), copy=False), "in place"),
        (lambda: nrmse(np.ones((3, 1)), np.ones((1, 3))), "first axis"),
        (lambda: shift(np.ones((3, 2)), 1, [1, 2, 3]), "row of shape"),
        (lambda: np.nan * s, "finite"),
    ],
)
def test_errors_name_the_cause(call, cause):
    with pytest.raises(ValidationError, match=cause):
        call()


def test_scipys_systems_keep_their_meaning_and_their_step():
    analog = scipy.signal.lti([1], [0.1, 1])
    assert LinearSystem(analog) == Lowpass(0.1)
    for given in (
        scipy.signal.cont2discrete(([1], [0.1, 1]), 0.002),
        scipy.signal.cont2discrete(tuple(Lowpass(0.1).ss), 0.002),
        analog.to_ss().to_discrete(0.002),
        scipy.signal.dlti(*STEPPED.zpk, dt=0.002),
    ):
        system = LinearSystem(given)
        assert (system, system.dt) == (STEPPED, 0.002)
        np.testing.assert_allclose(system.filt(U), Lowpass(0.1).filt(U, dt=0.002))


@pytest.mark.parametrize("given", [([[0.1]], [1, -0.9], 0.001), ([0.1], [1, -0.9], True)])
def test_triples_that_cannot_be_roots_are_coefficients(given):
    assert LinearSystem(given) == 0.1 / (z - 0.9)


def test_exact_uses_of_a_passthrough_do_not_warn():
    build(Lowpass(0))
    with nengo.Network() as network:
        nengo.Node(1 - Lowpass(0.1), size_in=1)
    nengo.Simulator(network, progress_bar=False).close()


def test_filtering_in_place_writes_single_precision_too():
    u = U.astype(np.float32)
    assert Lowpass(0.1).filt(u, copy=False) is u
    np.testing.assert_allclose(u, Lowpass(0.1).filt(U), atol=1e-6)


def test_shift_fills_with_a_row():
    np.testing.assert_array_equal(shift([[1, 2], [3, 4]], 1, [7, 8]), [[7, 8], [1, 2]])


def test_arrays_act_on_a_system_element_by_element():
    assert list(np.array([2.0, 3.0]) * (1 / z)) == [2 / z, 3 / z]
    assert list(Lowpass(1) - np.arange(2)) == [Lowpass(1), Lowpass(1) - 1]
    delay = PadeDelay(0.1, 4)
    assert np.dot(delay.C[0], list(delay)) == delay
