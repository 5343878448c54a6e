import jax
import numpy as np
import optax
import pytest
from nengo.exceptions import ValidationError

from spikedyn.deep import LSTM, Dense, Stack, fit

STACK = Stack([LSTM(3), Dense(1)], name="tiny")
WEIGHTS = STACK.init(1, seed=0)
X = np.random.default_rng(0).standard_normal((6, 30, 1))
Y = 0.5 * X


def train(epochs, validation=(X[4:], Y[4:]), **options):
    options = {"batch_size": 2, "learning_rate": 0.02, **options}
    return fit(STACK, WEIGHTS, (X[:4], Y[:4]), validation, epochs=epochs, **options)


def assert_same(one, other):
    jax.tree.map(np.testing.assert_array_equal, one.weights, other.weights)
    jax.tree.map(np.testing.assert_array_equal, one.best_weights, other.best_weights)
    for loss in ("training_loss", "validation_loss"):
        np.testing.assert_array_equal(one.history[loss], other.history[loss])


def files(folder):
    return sorted(path.name for path in folder.iterdir())


def test_training_learns_and_shows_progress(capsys):
    history = train(40).history
    assert history["validation_loss"][-1] < history["validation_loss"][0] / 10
    assert "tiny: epoch 40/40" in capsys.readouterr().err


def test_the_best_validation_epoch_is_kept():
    # Validation wants half of what training teaches, so it improves and then worsens.
    result = train(40, validation=(X[4:], Y[4:] / 2))
    assert 1 < result.best_epoch < 40
    error = np.mean((STACK.predict(result.best_weights, X[4:]) - Y[4:] / 2) ** 2)
    assert error == pytest.approx(result.history["validation_loss"].min(), rel=1e-4)


def test_losses_weigh_a_short_last_batch_by_its_size():
    stack = Stack([Dense(1)])
    weights = stack.init(1, seed=0)
    history = fit(
        stack, weights, (X, Y), (X, Y), epochs=1, batch_size=4, learning_rate=1e-9
    ).history
    expected = np.mean((weights[0]["kernel"] * X - Y) ** 2)
    assert history["training_loss"][0] == pytest.approx(expected, rel=1e-5)
    assert history["validation_loss"][0] == pytest.approx(expected, rel=1e-5)


def test_an_interrupted_run_resumes_to_the_same_weights(tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        train(6, checkpoint=tmp_path, progress=interrupt)
    (tmp_path / ".epoch_4.npz.1.tmp").write_bytes(b"cut short")
    trained = []
    resumed = train(6, checkpoint=tmp_path, progress=lambda done, total: trained.append(done))
    assert trained == [4, 5, 6]
    assert_same(resumed, train(6))


def test_more_epochs_continue_a_run_and_fewer_lose_nothing(tmp_path):
    first = train(4, checkpoint=tmp_path)
    longer = train(7, checkpoint=tmp_path)
    assert_same(longer, train(7))
    assert (longer.history["cpu_seconds"][:4] == first.history["cpu_seconds"]).all()
    assert_same(train(2, checkpoint=tmp_path), train(2))
    assert files(tmp_path) == ["epoch_2.npz", "epoch_4.npz", "epoch_7.npz"]


def test_a_nan_loss_names_the_model_and_epoch_and_keeps_the_last_checkpoint(tmp_path, monkeypatch):
    def spoil(done, total):
        if done == 2:
            monkeypatch.setattr(
                "spikedyn.deep.kernels.runner.CpuRunner.loss", lambda *arguments: np.nan
            )

    with pytest.raises(FloatingPointError, match=r"tiny diverged in epoch 3.*epoch_2.npz is kept"):
        train(5, checkpoint=tmp_path, progress=spoil)
    monkeypatch.undo()
    assert files(tmp_path) == ["epoch_2.npz"]
    assert_same(train(5, checkpoint=tmp_path), train(5))


def test_a_huge_learning_rate_stops_the_run():
    with pytest.raises(FloatingPointError, match="epoch 1"):
        train(3, learning_rate=1e30)


@pytest.mark.parametrize(
    ("change", "name"),
    [({"learning_rate": 0.5}, "learning_rate"), ({"validation": (X[:2], Y[:2])}, "data")],
)
@pytest.mark.parametrize("epochs", [1, 3])
def test_the_checkpoint_of_another_run_is_refused(tmp_path, change, name, epochs):
    train(2, checkpoint=tmp_path)
    with pytest.raises(ValidationError, match=f"other {name}"):
        train(epochs, checkpoint=tmp_path, **change)
    assert files(tmp_path) == ["epoch_2.npz"]


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:500], lambda data: data.replace(b"tory", b"tOry", 1)],
)
def test_a_damaged_checkpoint_is_named_and_its_epochs_are_trained_again(tmp_path, caplog, damage):
    train(1, checkpoint=tmp_path)
    whole = train(3, checkpoint=tmp_path)
    path, trained = tmp_path / "epoch_3.npz", []
    path.write_bytes(damage(path.read_bytes()))
    assert_same(train(3, checkpoint=tmp_path, progress=lambda n, _: trained.append(n)), whole)
    assert trained == [2, 3]
    assert "epoch_3.npz: damaged" in caplog.text


def test_a_foreign_file_is_not_overwritten(tmp_path):
    np.savez(tmp_path / "epoch_1.npz", mine=1)
    with pytest.raises(ValidationError, match=r"epoch_1\.npz is not a checkpoint"):
        train(2, checkpoint=tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"epochs": 0}, "epochs"),
        ({"epochs": 1, "batch_size": 0.5}, "batch_size"),
        ({"epochs": 1, "validation": X}, "pair"),
        ({"epochs": 1, "validation": (X, Y * np.inf)}, "validation targets"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValidationError, match=message):
        train(**options)


def test_updates_are_those_of_optax_adam():
    adam, weights = optax.adam(0.02, eps=1e-7), WEIGHTS
    state = adam.init(weights)
    for _ in range(3):
        change, state = adam.update(STACK.loss_and_gradient(weights, X[:4], Y[:4])[1], state)
        weights = optax.apply_updates(weights, change)
    ours = train(3, batch_size=4).weights
    jax.tree.map(lambda a, b: np.testing.assert_allclose(a, b, atol=2e-6), ours, weights)


def test_a_gpu_trains_the_scans_to_the_same_weights(monkeypatch):
    expected = train(3)
    monkeypatch.setattr("spikedyn.deep.runners.accelerated", lambda: True)
    monkeypatch.delattr("spikedyn.deep.kernels.runner.CpuRunner")
    result = train(3)
    jax.tree.map(
        lambda a, b: np.testing.assert_allclose(a, b, atol=1e-5),
        (result.weights, result.history["validation_loss"]),
        (expected.weights, expected.history["validation_loss"]),
    )
