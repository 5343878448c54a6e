"""A window suits its synapse, its step and the whole of its process, or says why not."""

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError
from nengo.processes import Piecewise, WhiteSignal
from spikedyn.processes import Callable

from spikedyn.engine.running import playback, simulate
from spikedyn.networks import LinearNetwork, RollingWindow
from spikedyn.signal import EvalPoints, Identity, nrmse, s, shift
from spikedyn.synapses import Highpass, Lowpass
from spikedyn.utils.paths import PACKAGE

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
U = np.sin(2 * np.pi * 3 * 0.001 * np.arange(2000))


def fitted(process, theta=0.1, **options):
    """The window's encoders."""
    window = RollingWindow(theta, 1, process, **options)
    return window.state.encoders.sample(200, 6, np.random.default_rng(0))


def test_the_input_follows_the_recurrent_synapse():
    with nengo.Network() as model:
        window = RollingWindow(0.1, 1, None, synapse=0.03, neuron_type=nengo.Direct())
        nengo.Connection(nengo.Node(playback(U)), window.input, synapse=None)
        probe = nengo.Probe(window.output)
    assert abs(simulate(model, 2).data[probe][:, 0] - shift(U, 100))[500:].max() < 0.03


@pytest.mark.parametrize(
    "recording",
    [np.concatenate([0.01 * np.tile(U, 6), U]), np.linspace(0, 1, 1000)],
    ids=["loud after 12 s", "a ramp, which would jump if repeated"],
)
def test_the_encoders_span_exactly_a_recording(recording):
    state = RollingWindow(0.1, 1, None).realization.X.filt(recording)
    np.testing.assert_allclose(abs(state @ fitted(playback(recording)).T).max(axis=0), 1)


@pytest.mark.parametrize(
    ("process", "theta", "steps"),
    [
        (WhiteSignal(100, 25), 0.1, 10_000),
        (WhiteSignal(100, 0.5), 0.1, 40_000),
        (WhiteSignal(100, 25), 5, 50_000),
        (Piecewise({0: 0, 20: 1}), 0.1, 20_201),
    ],
)
def test_slow_processes_and_long_windows_are_fitted_for_longer(process, theta, steps):
    assert RollingWindow(theta, 1, process).state.eval_points.n_steps == steps


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: simulate(RollingWindow(0.1, 5, None), 0.005, dt=0.005), "dt = 0.001 .* 0.005"),
        (lambda: RollingWindow(0.1, 5, None).add_output(t=2), "t: 2 is outside"),
        (lambda: fitted(playback(U[:150])), "lasts 0.15 s"),
        (lambda: fitted(Callable(lambda t: np.sin(9 * t) * (t < 1))), "constant after step"),
        (lambda: fitted(Callable(lambda t: np.sin(9 * t) * (1 + 9 * (t > 12)))), "at 12"),
        (lambda: EvalPoints(Lowpass(1), playback(U), n_steps=100), "only the start"),
        (lambda: LinearNetwork(1 / s, 1, 0.1, None, realizer=Identity()), "stable"),
        (lambda: LinearNetwork(Highpass(0.1), 1, 0.1, None), "output_synapse"),
    ],
)
def test_warnings_name_the_cause(call, cause):
    with pytest.warns(UserWarning, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fitted(playback([*U, np.nan])), "NaN or infinite at step 2000"),
        (lambda: fitted(playback(np.ones((500, 2)))), "a row for each step"),
        (lambda: fitted(Callable(lambda t: U[round(t * 1000)])), "ends before"),
        (lambda: RollingWindow(0.1, 5, None).add_output(function=lambda a, b: a), "function"),
        (lambda: Callable(lambda t, x: x), "func"),
    ],
)
def test_errors_name_the_cause(call, cause):
    with pytest.raises(ValidationError, match=cause):
        call()


def test_the_manuals_recipe_delays_and_finds_the_peak():
    manual = (PACKAGE.parents[1] / "docs" / "reference" / "library.md").read_text(encoding="utf-8")
    names = {}
    exec(manual.split("```python")[2].partition("```")[0], names)
    peaks = np.max([shift(names["recording"], steps) for steps in range(101)], axis=0)
    assert names["error"] < 0.15
    assert nrmse(names["sim"].data[names["peak"]], Lowpass(0.01).filt(peaks)) < 0.3
