import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.deep import DelayCells, Stack
from spikedyn.deep.delay import euler_error
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import LegendreDelay

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def test_the_exact_step_delays_at_the_size_of_sequential_mnist():
    u = white_noise(3, 5, rms=0.3, seed=0)
    stack = Stack([DelayCells(1, 60, (784, 784), method="zoh")])
    y = stack.predict(stack.init(1, seed=0), u[None, :, None])[0, :, 0]
    assert nrmse(y, np.tanh(LegendreDelay(784, 60).filt(u, dt=1))) < 1e-3
    assert nrmse(y, np.tanh(shift(u, 784))) < 0.02


def test_eulers_error_is_the_growth_of_its_poles():
    assert euler_error(12, 500) == pytest.approx(np.expm1((4 * np.pi) ** 2 / 1000), rel=0.01)


def test_only_an_inaccurate_default_warns():
    with pytest.warns(UserWarning, match="method='zoh'"):
        DelayCells(1, 60, (784, 784))
    DelayCells(1, 60, (784, 784), method="euler")
    DelayCells(1, 9, (25, 100))
    DelayCells(1, 9, (5, 10), method="zoh")  # where Euler's is unstable
    with pytest.raises(ValidationError, match="method"):
        DelayCells(1, 9, (100, 200), method="exact")
