import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import nrmse, s, white_noise
from spikedyn.synapses import (
    Alpha,
    HeteroSynapse,
    Lowpass,
    map_nonlinear,
    mismatch_transform,
    zooming_matrix,
)

CALLS = [
    ("actual", lambda bad: nrmse([1, bad], [1, 2])),
    ("target", lambda bad: nrmse([[1], [2]], [1, bad], axis=0)),
    ("u", lambda bad: Lowpass(1).filt([[0, 0, bad]], axis=1)),
    ("y0", lambda bad: Lowpass(1).filt([0, 1], y0=bad)),
    ("u", lambda bad: HeteroSynapse([0.1], dt=0.001)(0, bad)),
    ("u", lambda bad: HeteroSynapse([0.1], elementwise=True).filt(np.array([[1], [bad]]))),
    ("dt", lambda bad: HeteroSynapse([0.1], dt=bad)),
    ("synapse", lambda bad: HeteroSynapse([0.1, bad])),
    ("rms", lambda bad: white_noise(1, 5, rms=bad)),
    ("frequencies", lambda bad: Alpha(1).evaluate([1, bad])),
    ("s", lambda bad: Alpha(1)(bad)),
    ("other", lambda bad: Alpha(1) / bad),
    ("encoders", lambda bad: mismatch_transform([[1, 0.1]], [[bad]])),
    ("basis", lambda bad: zooming_matrix(lambda t: np.full((len(t), 2), bad), 2)),
    ("f", lambda bad: map_nonlinear(lambda x: bad * x, 0.1)([1])),
]


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize(("name", "call"), CALLS)
def test_the_argument_is_refused_by_name(name, call, bad):
    with pytest.raises(ValidationError, match=f"^{name}: must be .*finite"):
        call(bad)


def test_a_search_can_catch_it_as_a_divergence_and_a_caller_can_ask_for_nan():
    with pytest.raises(FloatingPointError, match=r"nan at index \[1, 0\]"):
        nrmse([[1, 2], [np.nan, 2]], np.ones((2, 2)))
    errors = nrmse([[1, 2], [np.nan, 2]], np.ones((2, 2)), axis=0, check_finite=False)
    np.testing.assert_array_equal(errors, [np.nan, 1])
    y = Lowpass(1).filt([1, np.nan, 1], check_finite=False)
    assert list(np.isnan(y)) == [False, True, True]


@pytest.mark.parametrize("target", [np.zeros((3, 2)), np.eye(3, 2) * [1, 0], np.zeros((0, 2))])
def test_no_error_is_relative_to_a_target_of_zero(target):
    with pytest.raises(ValidationError, match="target: is empty or all zero"):
        nrmse(np.ones_like(target), target, axis=0)


def test_a_filter_that_overflows_says_so():
    with pytest.raises(FloatingPointError, match="overflowed"):
        (1 / (s - 1000)).filt(np.ones(1000))


def test_a_refused_step_leaves_the_banks_state_alone():
    spoiled, intact = (HeteroSynapse([0.01], dt=0.001) for _ in range(2))
    spoiled(0, 1), intact(0, 1)
    with pytest.raises(ValidationError):
        spoiled(0, [np.nan, 1])
    assert spoiled(0, 1) == intact(0, 1) > 0


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
@pytest.mark.parametrize("synapse", [HeteroSynapse([0.01], elementwise=True), Alpha(0.01)])
def test_a_simulation_stops_when_nan_reaches_a_filter(synapse, engine):
    with nengo.Network() as network:
        nengo.Probe(nengo.Node(playback([1, np.nan])), synapse=synapse)
    with pytest.raises(FloatingPointError):
        simulate(network, 0.01, engine=engine)
