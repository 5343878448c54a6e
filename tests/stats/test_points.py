import numpy as np
import pytest
import scipy.integrate
import scipy.stats
from nengo.exceptions import ValidationError

from spikedyn import stats


@pytest.mark.parametrize("sequence", [stats.Sobol(), stats.Rd()], ids=repr)
def test_sequences_are_more_even_than_chance(sequence):
    chance = (2**-3 - 3**-3) / 500  # the mean square of a random set's L2-star discrepancy
    assert scipy.stats.qmc.discrepancy(sequence.sample(500, 3), method="L2-star") ** 2 < chance / 5


def test_rd_steps_by_powers_of_the_plastic_number():
    steps = np.diff(stats.Rd().sample(5, 2), axis=0) % 1
    np.testing.assert_allclose(steps, [1.324717957244746 ** -np.array([1, 2])] * 4)


@pytest.mark.parametrize("d", [1, 2, 3, 8])
def test_moments_are_those_of_uniform_distributions(d):
    rng = np.random.default_rng(0)
    for dist, variance in {stats.cube: 1 / 3, stats.sphere: 1 / d, stats.ball: 1 / (d + 2)}.items():
        x = dist.sample(4000, d, rng)
        np.testing.assert_allclose(x.mean(axis=0), 0, atol=0.005)
        np.testing.assert_allclose(x.T @ x / len(x), variance * np.eye(d), atol=0.01)
    np.testing.assert_allclose(np.linalg.norm(stats.sphere.sample(9, d, rng), axis=1), 1)


def test_a_box_has_its_own_bounds_in_each_dimension():
    box = stats.ScatteredCube([0, -3], [1, 5])
    x = box.sample(2000, 2, np.random.RandomState(0))
    np.testing.assert_allclose([x.min(axis=0), x.max(axis=0)], [[0, -3], [1, 5]], atol=0.01)
    with pytest.raises(ValidationError, match="bounds"):
        box.sample(5, 3)


@pytest.mark.parametrize("m", [1, 2, 7])
def test_an_angles_functions_agree(m):
    angle, x = stats.SphericalCoords(m), np.linspace(0.1, 0.9, 5)
    np.testing.assert_allclose([scipy.integrate.quad(angle.pdf, 0, b)[0] for b in x], angle.cdf(x))
    np.testing.assert_allclose(angle.ppf(angle.cdf(x)), x)
    with pytest.raises(ValidationError, match="must lie in"):
        angle.ppf(1.5)


def test_rotations_are_orthogonal_and_uniform():
    rng = np.random.RandomState(0)
    Q = np.array([stats.random_orthogonal(3, rng) for _ in range(500)])
    np.testing.assert_allclose(Q[0] @ Q[0].T, np.eye(3), atol=1e-12)
    # In three dimensions, each coordinate of a uniform direction is uniform (Archimedes).
    assert scipy.stats.kstest(Q[:, 0, 1], scipy.stats.uniform(-1, 2).cdf).pvalue > 0.01


def test_the_leech_lattice_has_its_distribution_of_angles():
    points = stats.leech_kissing()
    for point in points[[0, 5000, -1]]:
        cosines, counts = np.unique((4 * points @ point).round(9), return_counts=True)
        assert cosines.tolist() == [-4, -2, -1, 0, 1, 2, 4]
        assert counts.tolist() == [1, 4600, 47104, 93150, 47104, 4600, 1]
