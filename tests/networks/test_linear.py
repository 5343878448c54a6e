import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn import Network
from spikedyn.engine import NotCompiledWarning
from spikedyn.engine.running import playback, simulate
from spikedyn.networks import LinearNetwork, RollingWindow, t_default
from spikedyn.signal import Hankel, Identity, nrmse, s, shift, white_noise
from spikedyn.synapses import Highpass, PadeDelay

U = white_noise(1, 5, seed=0)


def respond(make):
    with Network(seed=0) as model:
        network = make()
        nengo.Connection(nengo.Node(playback(U)), network.input, synapse=None)
        probe = nengo.Probe(network.output)
    return simulate(model, 1).data[probe][:, 0]


@pytest.mark.parametrize(
    ("system", "realizer"), [(PadeDelay(0.1, 4), Hankel()), (1 / s, Identity())], ids=str
)
def test_ideal_neurons_give_the_system_exactly(system, realizer):
    ideal = {"input_synapse": 0.05, "realizer": realizer, "neuron_type": nengo.Direct()}
    y = respond(lambda: LinearNetwork(system, 1, 0.05, 0.001, **ideal))
    np.testing.assert_allclose(y, shift(system.filt(U)), atol=1e-10)


@pytest.mark.parametrize("one_ensemble", [False, True])
def test_ideal_neurons_decode_the_realized_state(one_ensemble):
    ideal = {"input_synapse": 0.1, "neuron_type": nengo.Direct()}
    with Network(seed=0) as model:
        if one_ensemble:
            network = RollingWindow(0.1, 1, None, dimensions=4, **ideal)
        else:
            network = LinearNetwork(PadeDelay(0.1, 4), 1, 0.1, 0.001, **ideal)
        nengo.Connection(nengo.Node(playback(U)), network.input, synapse=None)
        probe = nengo.Probe(network.decoded_state)
    expected = network.realization.X.filt(U)
    np.testing.assert_allclose(simulate(model, 1).data[probe], expected, atol=1e-10)


def test_a_passthrough_is_wired():
    system = Highpass(0.1)
    y = respond(
        lambda: LinearNetwork(
            system, 1, 0.05, 0.001, input_synapse=0.05, neuron_type=nengo.Direct()
        )
    )
    np.testing.assert_allclose(y, system.filt(U), atol=1e-10)


def test_the_solver_reaches_the_decoders():
    def error(reg):
        options = {
            "solver": nengo.solvers.LstsqL2(reg=reg),
            "neuron_type": nengo.LIFRate(),
            "input_synapse": 0.1,
        }
        return nrmse(
            respond(lambda: LinearNetwork(PadeDelay(0.1, 4), 80, 0.1, 0.001, **options)),
            shift(U, 100),
        )

    assert error(1e-3) < 0.05 < 0.3 < error(3)


def test_the_example_of_nengolibs_page():
    with Network(seed=0) as model:
        process = nengo.processes.WhiteSignal(100.0, high=25, y0=0)
        stim = nengo.Node(output=process)
        rw = RollingWindow(
            theta=0.05, n_neurons=600, process=process, neuron_type=nengo.LIFRate(), legendre=True
        )
        nengo.Connection(stim, rw.input, synapse=None)
        sources = (
            stim,
            rw.output,
            rw.add_output(function=np.max),
            rw.add_output(function=lambda w: w[::20]),
        )
        probes = [nengo.Probe(source) for source in sources]
    with nengo.Simulator(model, seed=0) as sim:
        sim.run(0.5)
    u, delayed, peak, window = (sim.data[probe] for probe in probes)
    past = np.hstack([shift(u, k) for k in range(51)])
    assert nrmse(delayed, shift(u, 50)) < 0.15
    assert nrmse(window, past[:, :50]) < 0.2
    # Axis-aligned encoders decode a maximum only roughly, but it must beat any constant.
    assert np.mean((peak[:, 0] - past.max(axis=1)) ** 2) < past.max(axis=1).var()
    assert (rw.size_in, rw.size_state, rw.size_out, rw.n_neurons) == (1, 6, 1, 600)


@pytest.mark.parametrize("legendre", [False, True])
@pytest.mark.parametrize("order", [8, 60])
def test_the_basis_reads_the_realized_state(legendre, order):
    rw = RollingWindow(0.1, 10, None, dimensions=order, legendre=legendre, radii=2)
    np.testing.assert_allclose(rw.basis(1), rw.C, atol=1e-8)
    assert nrmse(rw.realization.X.filt(U) @ rw.basis(0.5)[0], shift(U, 50)) < 0.02
    np.testing.assert_allclose(rw.inverse_basis() @ rw.basis(t_default), np.eye(order), atol=1e-8)


def test_ideal_neurons_give_a_function_of_the_window():
    def product():
        rw = RollingWindow(0.1, 1, None, dimensions=8, neuron_type=nengo.Direct())
        rw.output = rw.add_output(t=[0.2, 0.9], function=lambda w: w[0] * w[1])
        return rw

    with pytest.warns(NotCompiledWarning):
        assert nrmse(respond(product), shift(U, 20) * shift(U, 90)) < 0.03


def test_a_window_can_be_copied():
    rw = RollingWindow(0.1, 10, nengo.processes.WhiteSignal(1, 5), label="window")
    twin = rw.copy()
    assert (twin.label, twin.synapse, twin.dt) == ("window", nengo.Lowpass(0.1), 0.001)
    assert twin.state is not rw.state
    np.testing.assert_array_equal(twin.basis(), rw.basis())


@pytest.mark.parametrize(
    "bad",
    [
        {"theta": -1},
        {"dimensions": 0},
        {"dt": 0},
        {"n_neurons": 0},
        {"process": 3},
        {"synapse": None},
    ],
    ids=str,
)
def test_a_bad_argument_is_named_and_leaves_the_model_alone(bad):
    with Network() as model, pytest.raises(ValidationError, match=next(iter(bad))):
        RollingWindow(**{"theta": 0.1, "n_neurons": 10, "process": None, **bad})
    assert not model.networks
