import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import white_noise
from spikedyn.synapses import Bandpass, DoubleExp, Lowpass, solve_filter

SIGNALS = np.column_stack([white_noise(2, 15, seed=seed) for seed in range(5)])
WEIGHTS = np.array([0.5, -2, 1, 0, 3])


@pytest.mark.parametrize("smoothing", [None, 0.02])
@pytest.mark.parametrize("synapse", [Lowpass(0.05), DoubleExp(0.1, 0.02), Bandpass(6, 2)], ids=str)
def test_noiseless_signals_give_the_filter_and_the_weights(synapse, smoothing):
    target = synapse.filt(SIGNALS @ WEIGHTS)
    fit = solve_filter(
        SIGNALS[:, :4], target, SIGNALS[:, 4], order=len(synapse), reg=0, smoothing=smoothing
    )
    np.testing.assert_allclose(fit.synapse.den.coeffs, synapse.den.coeffs, rtol=2e-3)
    np.testing.assert_allclose([*fit.decoders, *fit.input_weights], WEIGHTS, atol=5e-3)


def test_regularisation_shrinks_decoders_and_spares_the_inputs():
    rates = np.column_stack([SIGNALS[:, 0], np.zeros(len(SIGNALS))])
    target = Lowpass(0.05).filt(SIGNALS[:, 0])
    fit = solve_filter(rates, target, SIGNALS[:, 0], reg=0.1)
    np.testing.assert_allclose([*fit.decoders, *fit.input_weights], [0, 0, 1], atol=1e-6)
    assert 0 < solve_filter(rates, target, reg=0.3).decoders[0] < 0.5


@pytest.mark.parametrize(
    ("name", "activities", "target"),
    [
        ("activities", SIGNALS[1:], SIGNALS[:, 0]),
        ("activities", SIGNALS * np.nan, SIGNALS[:, 0]),
        ("target", SIGNALS, SIGNALS),
        ("target", SIGNALS, np.ones(len(SIGNALS))),
    ],
)
def test_bad_arguments_are_named(name, activities, target):
    with pytest.raises(ValidationError, match=f"{name}: "):
        solve_filter(activities, target)
