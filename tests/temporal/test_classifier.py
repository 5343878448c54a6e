import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.special import log_softmax

from spikedyn.temporal import TemporalClassifier, encode_pixels, kernels, spike_time

EXAMPLE = np.array([0.1, 0.7, np.inf, 0.4])


def lively(sizes=(4, 5, 4, 3), **options):
    """A network in which every neuron fires."""
    options = {"n_pulses": 2, "tau": 0.4, "input_mean": 2, "pulse_mean": 2, "seed": 0} | options
    return TemporalClassifier(sizes, **options)


def wrong_label(network):
    return (network.predict([EXAMPLE])[0] + 1) % 3


def gradient(network, label):
    total = np.zeros_like(network._state[0])
    kernels.accumulate(EXAMPLE, label, network._state[0], network._sizes, network._rules, total)
    return total


def earliest_input(count):
    times = np.random.default_rng(count).uniform(0, 1, (count, 3))
    return times, times.argmin(axis=1)


def test_a_layer_is_its_neurons_side_by_side():
    network = TemporalClassifier([4, 37, 3], n_pulses=2, tau=0.1, input_mean=0.3, seed=0)
    spikes = [layer[0] for layer in network.spike_times([EXAMPLE])]
    assert 0 < np.isinf(spikes[0]).sum() < 37
    for layer, below in enumerate([EXAMPLE, spikes[0]]):
        inputs = np.append(below, network.pulses[layer])
        expected = [spike_time(inputs, column, tau=0.1) for column in network.weights[layer].T]
        np.testing.assert_allclose(spikes[layer], expected)


@pytest.mark.parametrize("options", [{}, {"shared_pulses": True}, {"update_all": True}])
def test_the_gradient_of_the_loss_matches_finite_differences(options):
    network = lively(clip=1e9, **options)
    assert all(np.isfinite(layer).all() for layer in network.spike_times([EXAMPLE]))
    label, values = wrong_label(network), network._state[0]
    if "update_all" in options:
        label = network.predict([EXAMPLE])[0]
    start, numerical = values.copy(), []
    for h in 1e-6 * np.eye(len(values)):
        losses = []
        for moved in (start + h, start - h):
            values[:] = moved
            losses.append(-log_softmax(-network.spike_times([EXAMPLE])[-1][0])[label])
        numerical.append((losses[0] - losses[1]) / 2e-6)
    values[:] = start
    assert np.count_nonzero(numerical[-np.unique(network.pulses).size :])  # the pulses take part
    np.testing.assert_allclose(gradient(network, label), numerical, rtol=1e-5, atol=1e-8)


def test_a_batch_of_several_chunks_sums_the_gradients_of_its_layers_one_by_one():
    options = {"input_mean": 0.3, "pulse_mean": 0, "clip": 2, "batch_size": 70}
    network = lively((20, 37, 18), **options)
    rng = np.random.default_rng(0)
    examples = np.where(rng.random((70, 20)) < 0.3, np.inf, rng.integers(0, 9, (70, 20)) / 4)
    labels = np.where(np.arange(70) % 3, rng.integers(0, 18, 70), network.predict(examples) % 18)
    values, sizes, total = network._state[0], network._sizes, np.zeros_like(network._state[0])
    wrong = network.predict(examples) != labels
    assert 0.05 < np.isinf(network.spike_times(examples)[0]).mean() < 0.95
    for example, label in zip(examples[wrong], labels[wrong], strict=True):
        times, records = kernels.forward(example, values, sizes, network._rules)
        outputs = times[-1][:18]
        d_out = np.eye(18)[label] - np.exp(-outputs) / (np.exp(-outputs).sum() or 1)
        for layer in (1, 0):
            d_weights, d_pulses = kernels.layer_of(total, sizes, 2, layer)
            inputs = times[layer], network.weights[layer], times[layer + 1], records[layer]
            d_out = kernels.backpropagate(*inputs, d_out, 0.4, 2.0, d_weights)
            kernels.penalise(d_weights, times[layer + 1], 1.0)
            d_pulses += d_out[-2:]
    expected = network._state.copy()
    kernels.adam(expected[0], total, *expected[1:], wrong.sum(), 1, 1e-3)
    assert network.fit(examples, labels).mistakes == [wrong.sum()]
    np.testing.assert_allclose(network._state, expected, atol=1e-11)


def test_derivatives_are_clipped():
    free, clipped = lively((4, 3)), lively((4, 3), clip=1e-3)
    assert np.abs(gradient(free, wrong_label(free))).max() > 0.05
    assert 0 < np.abs(gradient(clipped, wrong_label(clipped))[:-2]).max() <= 1e-3


def test_updates_are_those_of_optax_adam():
    optax = pytest.importorskip("optax")
    network = lively(weight_rate=1e-4, pulse_rate=1e-3, batch_size=2)
    label, values = wrong_label(network), network._state[0]
    rates = np.where(np.arange(len(values)) < len(values) - 6, 1e-4, 1e-3)
    adam = optax.scale_by_adam(eps=0, eps_root=1e-8)
    state = adam.init(values)
    for _ in range(3):
        update, state = adam.update(gradient(network, label), state)
        before = values.copy()
        network.fit([EXAMPLE] * 2, [label] * 2)
        np.testing.assert_allclose((before - values) / rates, update, atol=1e-4)


def test_a_correct_example_changes_nothing():
    network = lively()
    before = network._state.copy()
    network.fit([EXAMPLE], network.predict([EXAMPLE]), epochs=3)
    assert network.mistakes == [0, 0, 0]
    np.testing.assert_array_equal(network._state, before)


def test_with_update_all_a_step_follows_the_mean_over_right_and_wrong_examples():
    network = lively(update_all=True, batch_size=2)
    labels = [network.predict([EXAMPLE])[0], wrong_label(network)]
    mean = np.mean([gradient(network, label) for label in labels], axis=0)
    before = network._state[0].copy()
    network.fit([EXAMPLE] * 2, labels)
    assert network.mistakes == [1]
    np.testing.assert_allclose(
        before - network._state[0], 1e-3 * mean / np.sqrt(mean**2 + 1e-8), atol=1e-12
    )


def test_shared_pulses_stay_one_set_as_they_learn():
    shared, apart = (
        lively((3, 4, 3), shared_pulses=flag).fit(*earliest_input(50)) for flag in (True, False)
    )
    np.testing.assert_array_equal(*shared.pulses)
    assert (shared.pulses[0] != [1 / 3, 2 / 3]).all()
    assert (apart.pulses[0] != apart.pulses[1]).all()


def test_the_penalty_revives_a_silent_network():
    network = TemporalClassifier([4, 3, 2], input_mean=-3, weight_rate=0.05, penalty=2, seed=0)
    assert network.predict([EXAMPLE]) == [-1]
    np.testing.assert_array_equal(gradient(network, 0), [-2] * 23 + [0] * 2)
    network.fit([EXAMPLE], [1], epochs=200)
    assert network.predict([EXAMPLE]) == [1]
    assert np.isfinite(network._state).all()


def test_tied_outputs_give_the_lowest_class_and_can_be_trained_apart():
    network = lively((4, 3))
    network.weights[0][:] = 1
    assert network.predict([EXAMPLE]) == [0]
    assert network.fit([EXAMPLE], [2]).predict([EXAMPLE]) == [2]


def test_initial_values():
    network = TemporalClassifier([300, 200], n_pulses=3, input_mean=-0.5, pulse_mean=8, seed=0)
    weights = network.weights[0] / np.sqrt(2 / 503)
    assert (weights[:300].mean(), weights[:300].std()) == pytest.approx((-0.5, 1), abs=0.02)
    assert weights[300:].mean() == pytest.approx(8, abs=0.2)
    assert network.pulses[0] == pytest.approx([0.25, 0.5, 0.75])


def test_pulses_stop_at_zero():
    network = lively(pulse_rate=10)
    assert np.min(network.fit([EXAMPLE], [wrong_label(network)]).pulses) == 0


@pytest.mark.parametrize("n_pulses", [0, 2])
def test_it_learns_which_input_came_first(n_pulses):
    network = lively((3, 10, 3), n_pulses=n_pulses, weight_rate=0.01)
    times, labels = earliest_input(300)
    assert np.mean(network.predict(times) == labels) < 0.7
    network.fit(*earliest_input(500), epochs=20)
    assert np.mean(network.predict(times) == labels) > 0.9


@pytest.mark.parametrize("options", [{}, {"shared_pulses": True, "update_all": True}])
def test_training_resumes_exactly_from_a_file(tmp_path, options):
    data = earliest_input(50)
    whole = lively((3, 4, 3), batch_size=3, **options).fit(*data, epochs=4)
    lively((3, 4, 3), batch_size=3, **options).fit(*data, epochs=2).save(tmp_path / "half.npz")
    resumed = TemporalClassifier.load(tmp_path / "half.npz").fit(*data, epochs=2)
    assert resumed.mistakes == whole.mistakes
    np.testing.assert_array_equal(resumed._state, whole._state)


def test_a_file_of_the_first_format_loads(tmp_path):
    saved = lively().to_arrays() | {"format_version": 1}
    del saved["update_all"], saved["shared_pulses"]
    np.savez(tmp_path / "old.npz", **saved)
    assert TemporalClassifier.load(tmp_path / "old.npz")._rules == lively()._rules


@pytest.mark.parametrize("length", [0, 10, 500])
def test_a_damaged_file_is_named(tmp_path, length):
    path = tmp_path / "cut.npz"
    lively().save(path)
    path.write_bytes(path.read_bytes()[:length])
    with pytest.raises(ValueError, match=r"cut\.npz: damaged"):
        TemporalClassifier.load(path)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: lively([4]), "sizes"),
        (lambda: lively([4, 0]), "sizes"),
        (lambda: lively(batch_size=0), "batch_size"),
        (lambda: lively(update_all="no"), "update_all"),
        (lambda: lively(input_mean=np.nan), "input_mean"),
        (lambda: lively().predict(EXAMPLE), "times"),
        (lambda: lively().predict([[0, 0, np.nan, 0]]), "times"),
        (lambda: lively().fit([EXAMPLE], [3]), "labels"),
        (lambda: lively().fit([EXAMPLE], [0.5]), "labels"),
        (lambda: lively().fit([EXAMPLE], [0, 1]), "labels"),
        (lambda: encode_pixels([[0.5]]), "images"),
        (lambda: encode_pixels([[256]]), "images"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValidationError, match=name):
        call()


def test_more_ink_fires_earlier_and_none_never():
    assert encode_pixels([[[0, 1], [128, 255]]]).tolist() == [[np.inf, 255 / 256, 0.5, 1 / 256]]
