import numpy as np
import pytest
from nengo.processes import PresentInput, WhiteNoise, WhiteSignal

from spikedyn.signal.processes import run_steps


@pytest.mark.parametrize(
    "process",
    [
        WhiteSignal(0.1, 40, y0=0),
        WhiteSignal(1, 5, seed=2),
        PresentInput(np.arange(14).reshape(7, 2), 0.009),
        WhiteNoise(),
    ],
)
def test_whole_arrays_are_nengos_steps(process):
    ours, nengos = np.random.RandomState(1), np.random.RandomState(1)
    assert np.array_equal(
        run_steps(process, 200, 2, 0.003, ours), process.run_steps(200, 2, 0.003, nengos)
    )
    assert ours.rand() == nengos.rand()
