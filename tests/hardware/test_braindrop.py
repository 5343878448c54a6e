import sys

import nengo
import numpy as np
import pytest
from nengo.exceptions import BuildError, SimulationError, ValidationError

from spikedyn.hardware.backends import Mismatch, run
from spikedyn.signal import nrmse

RATE = {"neuron_type": nengo.LIFRate()}


def test_the_board_runs_the_network_as_given(install, integrator):
    install("nengo_brainstorm")
    network, probe = integrator([2])
    np.testing.assert_array_equal(
        run(network, 0.05, "braindrop")[probe], run(network, 0.05, "nengo")[probe]
    )
    assert not hasattr(network, "has_brainstorm_params")


def test_each_pool_gets_the_solver_of_its_first_connection(install, integrator):
    install("nengo_brainstorm")
    network, _ = integrator([2])
    first, strong = network.ensembles[0], nengo.solvers.LstsqL2(reg=0.5)
    with network:
        second = nengo.Ensemble(10, 1)
        nengo.Connection(second, first, solver=strong)
        nengo.Connection(first, second, solver=strong)
    with pytest.warns(UserWarning, match="Braindrop decodes all of"):
        run(network, 0.01, "braindrop", copy=False)
    assert network.config[nengo.Ensemble].solver.reg == network.config[first].solver.reg == 0.1
    assert network.config[second].solver == strong


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("overflows = 3", "overflowed"),
        ("Simulator.run = lambda self, seconds: self.step()", "did not return 50 finite samples"),
    ],
)
def test_a_faulty_run_gives_no_data(install, integrator, fault, message):
    install("nengo_brainstorm", fault)
    with pytest.raises(SimulationError, match=message):
        run(integrator([2])[0], 0.05, "braindrop")


def test_a_missing_board_is_an_error_and_not_the_model(integrator, monkeypatch):
    monkeypatch.setitem(sys.modules, "nengo_brainstorm", None)
    with pytest.raises(SimulationError, match="needs nengo_brainstorm"):
        run(integrator([2])[0], 0.05, "braindrop")


def test_time_constants_are_log_normal_with_the_measured_moments():
    tau, _, width, height = Mismatch(spread=53.8 / 179.3).sample(0.1793, 200_000).T
    assert (tau.mean(), tau.std()) == pytest.approx((0.1793, 0.0538), rel=0.01)
    assert np.median(tau) == pytest.approx(0.1793**2 / np.hypot(0.1793, 0.0538), rel=0.005)
    np.testing.assert_allclose(width * height, 1)


def test_without_mismatch_the_model_is_nengos_lowpass(integrator):
    encoders = np.resize([1, -1], (64, 1))
    network, probe = integrator([2], encoders=encoders, radius=2, **RATE)
    ideal = Mismatch(spread=0, tau2=1e-7, epsilon=1e-7)
    modelled = run(network, 0.3, "braindrop_model", mismatch=ideal)[probe]
    np.testing.assert_allclose(modelled, run(network, 0.3, "compiled")[probe], atol=1e-3)


def test_compensation_restores_coupled_pools_with_slow_second_order_synapses():
    """x' = A x + u, with time constants at which each of Eq. 5.38's three terms counts."""
    A, tau, t = np.array([[-4, 8], [-8, -4]]), 0.05, 0.001 * np.arange(1, 1001)
    with nengo.Network(seed=0) as network:
        x = [nengo.Ensemble(100, 1, **RATE) for _ in A]
        nengo.Connection(nengo.Node(lambda t: 5 * np.sin(9 * t)), x[0], transform=tau, synapse=tau)
        for (i, j), weight in np.ndenumerate(tau * A + np.eye(2)):
            nengo.Connection(x[j], x[i], transform=weight, synapse=tau)
        probe = nengo.Probe(x[1])
    steady = np.linalg.solve(9j * np.eye(2) - A, [5, 0])
    start = np.exp(-4 * t) * (-np.sin(8 * t) * steady[0].imag + np.cos(8 * t) * steady[1].imag)
    ideal = (steady[1] * np.exp(9j * t)).imag - start

    def error(compensate):
        chip = Mismatch(spread=0.4, tau2=0.02, epsilon=0.005, compensate=compensate)
        return nrmse(run(network, 1, "braindrop_model", mismatch=chip)[probe], target=ideal)

    assert error(True) < 0.08 < 0.3 < error(False)


@pytest.mark.parametrize(
    ("connect", "message"),
    [
        (lambda x: nengo.Connection(x, x, synapse=0.2), "time constants must be equal"),
        (lambda x: nengo.Connection(x, x, synapse=nengo.Alpha(0.1)), "needs a lowpass"),
        (lambda x: nengo.Connection(x, x, synapse=0.1, function=np.square), "be linear"),
        (lambda x: nengo.Connection(x.neurons, x.neurons), "no direct connections"),
    ],
)
def test_what_the_model_cannot_run_is_refused(integrator, connect, message):
    network, _ = integrator([0], 8)
    with network:
        connect(network.ensembles[0])
    with pytest.raises(BuildError, match=message):
        run(network, 0.01, "braindrop_model", mismatch=Mismatch(compensate=True))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda network: run(network, 1, "spinnaker"), "backend"),
        (lambda network: run(network, 1e-6, "compiled"), "duration"),
        (lambda network: Mismatch(spread=-1), "spread"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValidationError, match=name):
        call(nengo.Network())
