from types import SimpleNamespace

import numpy as np
import pytest

from spikedyn.experiments.chapter_6 import tasks
from spikedyn.kit import Trial, role_seed

P = SimpleNamespace(
    cutoff=25, rms=0.5, noise=0.05, discard=0.2, training=2, testing=1, dt=0.001, theta=0.1
)
P.error_tau = 0.1


def test_a_delay_is_scored_on_the_steps_after_training_alone():
    task = tasks.delay_task(P, 0, [0.01, 0.2])
    u, y = task.test.input, task.test.target.copy()
    np.testing.assert_array_equal(y[200:], np.column_stack([u[190:-10], u[:-200]]))
    np.testing.assert_array_equal(task.train.input, u[: task.test.start])
    y[:2200] = np.nan
    assert list(task.errors(y)["nrmse"]) == [0, 0]
    assert task.errors(y)["nrmse_clean"] == pytest.approx(P.noise / P.rms, rel=0.2)


def test_the_autocorrelations_lowpass_hides_fast_errors_and_starts_after_the_discard():
    task = tasks.autocorrelation_task(P, 0, cutoff=30)
    u, y = task.test.input, task.test.target + 0.25 * (-1) ** np.arange(1200)
    np.testing.assert_array_equal(task.test.target[100:], u[100:] * u[:-100])
    assert not np.allclose(u, task.train.input[:1200])
    y[:200] = np.nan
    assert task.errors(y)["nrmse_filtered"] < 0.05 * task.errors(y)["nrmse_unfiltered"]


def test_another_experiment_gets_a_benchmarks_seeds():
    mine, theirs = (Trial(3, name, {"method": name}, 2, "numpy") for name in ("mine", "bench"))
    assert tasks.benchmark_seed(mine, "bench") == role_seed(theirs, "test", 2)
