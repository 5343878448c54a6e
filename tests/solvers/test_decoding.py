import nengo
import numpy as np
import pytest

import spikedyn
from spikedyn.engine.running import playback, simulate
from spikedyn.signal import nrmse, shift

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
U = np.sin(2 * np.pi * 5 * 0.001 * np.arange(1, 601))[:, None]
EXACT = nengo.solvers.LstsqL2(reg=1e-9)


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_the_bias_passes_through_the_transform_and_the_synapse(engine):
    """One linear neuron decodes x + 2, and x only with a bias."""
    with nengo.Network(seed=0) as model:
        linear = nengo.RectifiedLinear()
        x = nengo.Ensemble(1, 1, encoders=[[1]], gain=[1], bias=[2], neuron_type=linear)
        y = nengo.Node(size_in=3)
        spikedyn.Connection(nengo.Node(playback(U)), x, synapse=None)
        spikedyn.Connection(x, y[1:], 0.02, transform=[[1], [-3]], solver=EXACT)
        probe = nengo.Probe(y)
    expected = shift(spikedyn.Lowpass(0.02).filt(U)) * [0, 1, -3]
    for _ in range(2):
        np.testing.assert_allclose(
            simulate(model, 0.6, engine=engine).data[probe], expected, atol=1e-6
        )


def test_a_bias_that_a_backend_would_lose_is_named():
    with nengo.Network():
        connection = spikedyn.Connection(nengo.Ensemble(2, 1), nengo.Node(size_in=1))
    with pytest.warns(UserWarning, match="leaves out"):
        connection.solver(np.eye(2), np.ones((2, 1)))


def test_temporal_decoders_are_the_fit_to_the_simulated_spikes():
    with nengo.Network(seed=0) as model:
        x = nengo.Ensemble(20, 1, radius=2, neuron_type=nengo.AdaptiveLIF())
        nengo.Connection(nengo.Node(playback(U)), x, synapse=None)
        fit = {"eval_points": U, "scale_eval_points": False, "function": U**2}
        connection = nengo.Connection(
            x, nengo.Node(size_in=1), solver=spikedyn.Temporal(0.01), **fit
        )
        spikes = nengo.Probe(x.neurons)
    data = simulate(model, 0.6, engine="nengo").data
    expected = nengo.solvers.LstsqL2()(spikedyn.Lowpass(0.01).filt(data[spikes]), U**2)[0]
    np.testing.assert_allclose(data[connection].weights, expected.T, atol=1e-9)


def learn(rule, neuron_type, engine):
    with nengo.Network(seed=0) as model:
        u, y = nengo.Node(playback(U)), nengo.Node(size_in=1)
        x = nengo.Ensemble(50, 1, neuron_type=neuron_type)
        nengo.Connection(u, x, synapse=None)
        learned = nengo.Connection(x, y, None, lambda _: 0, learning_rule_type=rule)
        for source, sign in ((y, 1), (u, -1)):
            nengo.Connection(source, learned.learning_rule, rule.pre_synapse, transform=sign)
        probes = nengo.Probe(x.neurons), nengo.Probe(learned, "weights"), nengo.Probe(y)
    data = simulate(model, 0.6, engine=engine).data
    return [data[probe] for probe in probes]


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_rls_is_ridge_regression_with_the_inverse_of_its_rate(engine):
    A, weights, _ = learn(spikedyn.RLS(1e-4, None), nengo.LIFRate(), engine)
    ridge = np.linalg.solve(A[:-1].T @ A[:-1] + 1e4 * np.eye(50), A[:-1].T @ U[:-1])
    np.testing.assert_allclose(weights[-1], ridge.T, atol=1e-12)


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_rls_is_stable_on_spikes_with_a_filtered_error(engine):
    y = learn(spikedyn.RLS(1e-5, 0.01), nengo.LIF(), engine)[2]
    smooth = spikedyn.Lowpass(0.01).filt
    assert nrmse(smooth(y)[300:], smooth(U)[300:]) < 0.15
