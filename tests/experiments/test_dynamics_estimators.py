import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_3.scaling.fits import exponent
from spikedyn.experiments.chapter_3.spike_coding.simulate import exponents
from spikedyn.experiments.chapter_4.update_rules.pes import ringing_frequency


@pytest.mark.parametrize(("frequency", "decay"), [(1.3, 5), (7.6, 5), (20.5, 0)])
def test_ringing_frequency_resolves_less_than_a_fourier_bin(frequency, decay):
    t = np.arange(1000) * 0.001
    signal = np.exp(-decay * t) * np.cos(2 * np.pi * frequency * t + 0.4)
    assert ringing_frequency(signal, 0.001) == pytest.approx(frequency, rel=1e-5)


def test_exponents_skip_resets_and_tell_saturation_apart():
    t = np.arange(251) * 0.02
    distance = np.minimum(1e-15 * np.exp(20 * t), 1)
    distance[[7, 30]] = 0
    expected = {"exponent": np.log(1e15) / 3, "unsaturated": 20}
    assert exponents(t, distance, until=3) == pytest.approx(expected)
    assert np.isnan(list(exponents(t, 0 * t, until=3).values())).all()


def test_a_scaling_exponent_is_of_precision_and_of_one_sweep():
    rows = [
        {"network": network, "varied": varied, "trial": k, "value": n, "rmse": (k + 1) * n**-power}
        for network, varied, power in [("a", "tau", 0.7), ("a", "neurons", 2), ("b", "tau", 3)]
        for k in range(3)
        for n in (2.0, 4.0, 32.0)
    ]
    assert exponent(pd.DataFrame(rows), "a", "tau") == pytest.approx((0.7, 0.7, 0.7, 3))
