import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.synapses import deep_delay_error, pade_delay_error

FREQUENCIES = np.linspace(0, 30, 41)


@pytest.mark.parametrize("order", [1, 6, 60])
def test_one_layer_has_the_exact_pade_error(order):
    np.testing.assert_allclose(
        deep_delay_error(FREQUENCIES, order, 1), pade_delay_error(FREQUENCIES, order), atol=1e-12
    )


def test_layers_of_order_one_are_a_gamma_kernel():
    s = 2j * np.pi * FREQUENCIES
    expected = (1 + s / 9) ** -9 - np.exp(-s)
    np.testing.assert_allclose(deep_delay_error(FREQUENCIES, 1, 9), expected, atol=1e-12)


def test_bad_arguments_are_named():
    with pytest.raises(ValidationError, match="depth: "):
        deep_delay_error(1, 6, 0)
    with pytest.raises(ValidationError, match="theta_times_freq: "):
        deep_delay_error(np.inf, 6, 2)
