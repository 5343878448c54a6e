import numpy as np
import pytest
from nengo.processes import PresentInput, WhiteNoise, WhiteSignal

from spikedyn.signal import nrmse
from spikedyn.signal.processes import run_steps
from spikedyn.synapses import HeteroSynapse, Lowpass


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


def test_nan_is_passed_on_with_a_warning():
    with pytest.warns(UserWarning, match="target: has NaN"):
        assert np.isnan(nrmse([1, 2], [1, np.nan]))
    with pytest.warns(UserWarning, match="u: is NaN"):
        assert np.isnan(HeteroSynapse([Lowpass(0.1)], dt=0.001)(0, np.nan))
