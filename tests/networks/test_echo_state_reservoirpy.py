import numpy as np
import pytest
from reservoirpy.nodes import Reservoir

from spikedyn.engine.running import playback
from spikedyn.networks import EchoState
from spikedyn.signal import white_noise


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
@pytest.mark.parametrize(("gain", "radius", "bias"), [(1.33, 24.3, True), (0.9, 0.2, False)])
def test_states_equal_those_of_reservoirpy(engine, gain, radius, bias):
    """A lowpass after the tanh is ReservoirPy's leak, at a rate of 1 - exp(-dt / tau)."""
    tau, dt = 0.00214, 0.001
    u = np.column_stack([white_noise(0.4, 25, seed=seed) for seed in (0, 1)])
    ours = EchoState(80, 2, tau, tau, radii=radius, gain=gain, include_bias=bias, seed=0)
    ours.engine = engine
    _, (_, states, _) = ours.run(0.4, dt, playback(u))

    leak = 1 - np.exp(-dt / tau)
    expected = Reservoir(W=ours.W, Win=ours.W_in, bias=ours.W_bias[:, 0], lr=leak).run(u)
    assert expected.std() > 0.1
    # A simulated synapse hands its output on a step later.
    np.testing.assert_allclose(states[1:], expected[:-1], rtol=0, atol=1e-10)
