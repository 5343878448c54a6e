"""The quick build, against Nengo's own."""

import gc
import pickle
import warnings

import nengo
import numpy as np
import pytest
from nengo.builder import Model, connection
from nengo.cache import DecoderCache
from nengo.dists import Choice, Uniform, UniformHypersphere

import spikedyn
from spikedyn import Network
from spikedyn.engine.building import CautiousBuilder, sharing
from spikedyn.engine.building.tuning import TuningCurves
from spikedyn.engine.running import simulator

pytestmark = pytest.mark.filterwarnings("ignore:Not compiled")


class Doubled(nengo.LIF):
    def rates(self, x, gain, bias):
        return 2 * super().rates(x, gain, bias)


class Slower(nengo.Izhikevich):
    def step(self, dt, J, output, voltage, recovery):
        super().step(dt, 0.9 * J, output, voltage, recovery)


class Shrunk(nengo.solvers.LstsqL2):
    def __call__(self, A, Y, rng=np.random):
        decoders, info = super().__call__(A, Y, rng)
        return decoders * rng.uniform(), info


def build(network, kind=spikedyn.Simulator, **model):
    with kind(network, model=Model(**model), progress_bar=False, optimize=False) as sim:
        return sim


def single(solver=nengo.solvers.LstsqL2(), function=np.square, points=None, **ensemble):
    with nengo.Network(seed=3) as network:
        x = nengo.Ensemble(**{"n_neurons": 131, "dimensions": 2, **ensemble})
        y = nengo.Ensemble(5, x.dimensions)
        conn = nengo.Connection(x, y, function=function, solver=solver, eval_points=points)
    return network, conn


def assert_same_build(network, tolerance=1e-9, **model):
    ours, nengos = build(network, **model), build(network, nengo.Simulator)
    for ensemble in network.all_ensembles:
        for found, expected in zip(ours.data[ensemble], nengos.data[ensemble], strict=True):
            assert np.array_equal(found, expected)
    for conn in network.all_connections:
        found, expected = ours.data[conn], nengos.data[conn]
        assert np.array_equal(found.eval_points, expected.eval_points)
        if expected.weights is not None:
            scale = tolerance * abs(expected.weights).max()
            np.testing.assert_allclose(found.weights, expected.weights, 0, scale)
        if expected.solver_info:
            assert found.solver_info.keys() == expected.solver_info.keys()
            errors = found.solver_info["rmses"], expected.solver_info["rmses"]
            np.testing.assert_allclose(*errors, tolerance)
    assert len(ours.model.operators) == len(nengos.model.operators)
    for found, expected in zip(ours.model.operators, nengos.model.operators, strict=True):
        assert type(found) is type(expected)
        for x, y in zip(found.all_signals, expected.all_signals, strict=True):
            assert type(x) is type(y)
            assert (x.shape, x.dtype, x.readonly) == (y.shape, y.dtype, y.readonly)


@pytest.fixture
def calls(monkeypatch):
    """Gives a list that grows with each call of a method of `TuningCurves`."""

    def calls(name):
        made, method = [], getattr(TuningCurves, name)
        monkeypatch.setattr(TuningCurves, name, lambda *given: made.append(1) or method(*given))
        return made

    return calls


@pytest.mark.parametrize(
    ("compiled", "arguments"),
    [
        (True, {}),
        (True, {"n_neurons": 1, "intercepts": [0]}),
        (True, {"dimensions": 1, "n_neurons": 1117, "n_eval_points": 101}),
        (True, {"dimensions": 5, "radius": 3, "n_eval_points": 2100}),
        (True, {"dimensions": 17}),
        (True, {"dimensions": 3, "n_neurons": 2300, "n_eval_points": 48}),
        (True, {"intercepts": Uniform(0.9, 1), "encoders": Choice([[1, 0], [0, -1]])}),
        (True, {"neuron_type": nengo.AdaptiveLIF(tau_rc=0.05, tau_ref=0.001, amplitude=0.1)}),
        (True, {"neuron_type": nengo.PoissonSpiking(nengo.RectifiedLinear(amplitude=2))}),
        (True, {"neuron_type": nengo.SpikingRectifiedLinear()}),
        (True, {"solver": nengo.solvers.LstsqL2(weights=True, reg=0.01)}),
        (True, {"points": UniformHypersphere()}),
        (True, {"points": np.eye(2), "function": [[1, 2], [3, 4]]}),
        (True, {"function": lambda x: [0, 0]}),
        (True, {"function": lambda x: [0, 0], "n_eval_points": 20}),
        (True, {"function": lambda x: (x[:1], x[1:] > 0)}),
        (False, {"neuron_type": Doubled(), "points": UniformHypersphere()}),
        (False, {"neuron_type": nengo.Sigmoid()}),
        (False, {"solver": nengo.solvers.LstsqL2nz()}),
        (False, {"solver": nengo.solvers.NnlsL2nz()}),
        (False, {"solver": nengo.solvers.LstsqNoise()}),
        (False, {"solver": Shrunk()}),
        (False, {"solver": nengo.solvers.LstsqL2(reg=1e-5), "n_neurons": 50}),
    ],
)
def test_the_network_is_nengos(compiled, arguments, calls):
    solves = calls("decoders")
    assert_same_build(single(**arguments)[0])
    assert len(solves) == compiled


@pytest.mark.parametrize("kind", [nengo.Izhikevich(coupling=0.25, reset_voltage=-55), Slower()])
def test_simulated_rates_are_nengos_to_the_last_digit(kind):
    assert_same_build(single(neuron_type=kind, n_neurons=13, n_eval_points=31)[0], tolerance=0)


def test_a_cautious_builder_gives_nengos_digits_for_small_ensembles():
    assert_same_build(single(n_neurons=50)[0], tolerance=0, builder=CautiousBuilder())


def test_nengos_own_networks():
    with nengo.Network(seed=0) as network:
        nengo.networks.BasalGanglia(2, 20)
        nengo.networks.AssociativeMemory(np.eye(2), n_neurons=20)
        nengo.networks.Product(20, 2)
    assert_same_build(network)


def test_a_function_is_called_as_nengo_calls_it():
    def arguments(kind):
        given, result = [], np.zeros(2)

        def function(x):
            given.append((x.tobytes(), x.shape, x.flags.writeable))
            result[:] = len(given)  # one array, which is overwritten
            return result

        network, conn = single(function=function)
        return given, build(network, kind).data[conn].weights

    ours, nengos = arguments(spikedyn.Simulator), arguments(nengo.Simulator)
    assert ours[0] == nengos[0]
    np.testing.assert_allclose(ours[1], nengos[1], 0, 1e-9)


def test_generators_that_are_kept_stay_apart():
    kept = []

    class Keeping(Uniform):
        def sample(self, n, d=None, rng=np.random):
            kept.append(rng)
            return super().sample(n, d, rng)

    with nengo.Network(seed=0) as network:
        nengo.networks.EnsembleArray(5, 12, intercepts=Keeping(-0.5, 0.5))
    for kind in (spikedyn.Simulator, nengo.Simulator):
        build(network, kind)
    draws = [rng.rand() for rng in kept]
    assert draws[:12] == draws[12:]


def several_outputs():
    with nengo.Network(seed=0) as network:
        array = nengo.networks.EnsembleArray(30, 3)
        array.add_output("squared", np.square)
        array.add_output("smooth", None, solver=nengo.solvers.LstsqL2(reg=0.5))
        nengo.Probe(array.ea_ensembles[0])
    return network


@pytest.mark.parametrize(("room", "matrices"), [(2**20, 3), (0, 10)])
def test_connections_share_their_curves_while_memory_allows(room, matrices, calls, monkeypatch):
    monkeypatch.setattr(sharing, "_KEPT_BYTES", room)
    made = calls("__init__")
    assert_same_build(several_outputs())
    assert len(made) == matrices


def test_a_rule_may_change_an_ensemble_between_its_connections(monkeypatch):
    def rule(model, conn):
        if isinstance(conn.pre_obj, nengo.Ensemble):
            model.params[conn.pre_obj].eval_points[0] *= 0.5
        connection.build_connection(model, conn)

    monkeypatch.setitem(nengo.builder.Builder.builders, nengo.Connection, rule)
    assert_same_build(several_outputs())


@pytest.mark.parametrize("name", ["get_targets", "solve_for_decoders", "build_decoders"])
def test_a_patched_helper_is_called(name, monkeypatch):
    made, helper = [], getattr(connection, name)
    monkeypatch.setattr(connection, name, lambda *a, **k: made.append(1) or helper(*a, **k))
    build(single()[0])
    assert made == [1]


def test_a_users_builder_sees_every_object():
    def seen(kind):
        objects = []

        class Listing(nengo.builder.Builder):
            @classmethod
            def build(cls, model, obj, *args, **kwargs):
                objects.append(type(obj))
                return super().build(model, obj, *args, **kwargs)

        build(single()[0], kind, builder=Listing())
        return objects

    assert seen(spikedyn.Simulator) == seen(nengo.Simulator)


def test_nothing_stays_changed_even_after_an_error():
    model, names, thresholds = Model(), dict(vars(connection)), gc.get_threshold()
    attributes, builder = set(vars(model)), model.builder
    network, conn = single(function=lambda x: None if x.any() else x)
    with pytest.raises(nengo.exceptions.BuildError, match="returned None"):
        spikedyn.Simulator(network, model=model, progress_bar=False)
    assert (set(vars(model)), model.builder) == (attributes, builder)
    assert (vars(connection), gc.get_threshold()) == (names, thresholds)
    assert conn not in model.params


def test_a_built_model_pickles_without_this_package():
    network, _ = single(neuron_type=nengo.PoissonSpiking(nengo.LIFRate()))
    model = build(network).model
    model.build_callback = None
    with warnings.catch_warnings(action="ignore"):
        assert b"spikedyn" not in pickle.dumps(model)


@pytest.mark.parametrize(
    ("default", "neurons", "solved"), [(False, 30, 1), (True, 30, 2), (True, 400, 1)]
)
def test_the_decoder_cache_holds_all_but_small_solves(
    default, neurons, solved, calls, tmp_path, monkeypatch
):
    if default:
        monkeypatch.setattr(DecoderCache, "get_default_dir", staticmethod(lambda: str(tmp_path)))
    solves, (network, _) = calls("decoders"), single(n_neurons=neurons)
    for _ in range(2):
        assert_same_build(network, decoder_cache=DecoderCache(cache_dir=tmp_path))
    assert len(solves) == solved
    other, _ = single(n_neurons=neurons, radius=2)
    assert_same_build(other, decoder_cache=DecoderCache(cache_dir=tmp_path))


@pytest.mark.parametrize("narrow", [0, 3])
@pytest.mark.parametrize("points", [1, 30, 700])
def test_decoded_values_are_the_rates_times_the_decoders(points, narrow):
    rng, kind = np.random.default_rng(0), nengo.LIF()
    x, encoders, decoders = (rng.normal(size=(n, 3)) for n in (points, 61, 61))
    gain, bias = rng.uniform(0, 2, 61), rng.uniform(-9, 2, 61)
    decoded = TuningCurves(kind, x, encoders, gain, bias, narrow).decode(decoders)
    assert abs(decoded - kind.rates(x @ encoders.T, gain, bias) @ decoders).max() < 1e-9


def test_silent_neurons_and_undefined_targets_are_refused_as_in_nengo():
    with pytest.raises(nengo.exceptions.BuildError, match="all zero"):
        build(single(gain=np.ones(131), bias=np.full(131, -5))[0])
    with pytest.raises(ValueError, match="infs or NaNs"):
        build(single(function=lambda x: x * np.nan)[0])


@pytest.mark.parametrize("dimensions", [1, 3])
def test_our_network_draws_nengos_points(dimensions):
    def draws(kind):
        with kind(seed=1) as network:
            ensemble = nengo.Ensemble(21, dimensions)
        with simulator(network) as sim:
            built = sim.data[ensemble]
        return np.concatenate([built.eval_points, built.encoders, built.gain], axis=None)

    assert np.array_equal(draws(Network), draws(nengo.Network))
