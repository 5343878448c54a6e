import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal.trajectories import (
    last_slowdown,
    path_length,
    preferred_directions,
    principal_components,
)

t = np.linspace(0, 1, 1001)


def circle(angle):
    return np.column_stack([np.cos(angle), np.sin(angle)])


def test_length_along_a_circle_is_the_angle():
    np.testing.assert_allclose(path_length(circle(3 * t**2)), t**2, atol=1e-6)


def test_slowdown_is_the_last_peak_of_speed_and_not_the_highest():
    speed = 2 * np.exp(-(((t - 0.2) / 0.05) ** 2)) + np.exp(-(((t - 0.7) / 0.05) ** 2))
    assert t[last_slowdown(circle(speed.cumsum() / 100))] == pytest.approx(0.7, abs=2e-3)


def test_a_path_that_only_slows_does_so_from_its_start():
    assert last_slowdown(np.exp(-t)[:, None]) == 0


def test_components_undo_a_rotation_and_a_shift():
    angle = 2 * np.pi * t[:-1] + 0.3
    ellipse = circle(angle) * [3, 1]
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(4, 2)))[0]
    for sign in (1, -1):
        components = principal_components(sign * ellipse @ axes.T + 5)
        np.testing.assert_allclose(components, np.pad(ellipse, [(0, 0), (0, 2)]), atol=1e-9)


def test_directions_on_a_circle_are_uniform_within_the_window_and_in_order():
    vectors = preferred_directions(circle(2 * np.pi * t), 500, seed=0, between=(250, 750))
    turns = np.arctan2(vectors[:, 1], vectors[:, 0]) / (2 * np.pi) % 1
    np.testing.assert_allclose(np.linalg.norm(vectors, axis=1), 1)
    np.testing.assert_allclose(turns, np.linspace(0.25, 0.75, 500), atol=0.04)
    assert np.diff(turns).min() > -1e-3
    assert 0.249 < turns.min() < turns.max() < 0.751


def test_a_window_without_peaks_is_refused():
    with pytest.raises(ValidationError, match="between"):
        preferred_directions(t[:, None], 1, seed=0, between=(1, 999))


@pytest.mark.parametrize(
    ("x", "reason"), [(t, "2-D"), ([[0], [np.nan]], "finite"), (np.ones((5, 2)), "never moves")]
)
def test_what_is_not_a_path_is_refused(x, reason):
    with pytest.raises(ValidationError, match=reason):
        path_length(x)


def test_rounding_error_in_a_steady_speed_is_no_slowdown():
    assert last_slowdown(circle(t)) == 0
