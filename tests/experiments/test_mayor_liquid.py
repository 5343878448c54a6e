import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from sklearn.svm import SVR

from spikedyn.experiments.companions.mayor_liquid import claims, findings, simulate, svr
from spikedyn.experiments.companions.mayor_liquid.params import KERNELS
from spikedyn.kit import Trial
from spikedyn.pipeline import config

P = config.load({"scale": "smoke"}).params["mayor_liquid"]


class Stored(dict):
    """Tables in place of `Results`."""

    def params(self, table):
        return P


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("penalty", "epsilon", "memory"),
    [(1, 0.1, 1e9), (1, 0.1, 2e4), (2.5, 0, 1e9), (1e-3, 0.1, 1e9), (1, 50, 1e9)],
    ids=["whole", "in blocks", "double precision", "all at a bound", "no support vector"],
)
def test_support_vectors_are_libsvms(monkeypatch, kernel, penalty, epsilon, memory):
    monkeypatch.setattr(svr, "TILE", 16)
    rng = np.random.default_rng(0)
    x, test = rng.normal(0, 0.5, (2, 200, 4))
    y = x[:, 0] ** 3 + x[:, 1] * x[:, 2] + rng.normal(1, 0.2, 200)
    ours = svr.SupportVectors(kernel, penalty, epsilon, memory=memory).fit(x, y)
    shape = {"degree": KERNELS.index(kernel) + 1, "gamma": 1, "coef0": 1}
    name = {"linear": "linear", "Gaussian": "rbf"}.get(kernel, "poly")
    theirs = SVR(kernel=name, C=penalty, epsilon=epsilon, tol=1e-4, **shape).fit(x, y)
    np.testing.assert_allclose(ours.predict(test), theirs.predict(test), atol=0.01)
    assert abs(ours.coefficients).max() <= penalty
    assert ours.coefficients.sum() == pytest.approx(0, abs=1e-9)


def test_spikes_are_filtered_as_by_scipy():
    x = np.random.default_rng(0).poisson(0.1, (50, 3)).astype(float)
    expected = lfilter([1], [1, -0.9], x, axis=0)
    simulate._lowpass(x, 0.9)
    np.testing.assert_allclose(x, expected)


def test_the_drive_is_judged_by_the_potential_that_it_gives():
    rows = simulate.readouts(P, Trial(0, "mayor_liquid", {"drive_rate": 6.3}, 1, "numpy"))["firing"]
    firing = pd.DataFrame(rows).assign(drive_rate=6.3)
    assert firing.free_potential[0] == pytest.approx(32 * 6.3 * 0.02, rel=0.06)
    assert findings.the_drive_is_below_threshold(Stored(firing=firing)).holds is True
    strong = Stored(firing=firing.assign(free_potential=10))
    assert findings.the_drive_is_below_threshold(strong).holds is False


@pytest.mark.parametrize("gain", [0, 0.1])
def test_memory_is_what_the_present_input_does_not_give(gain):
    rows = [
        {"drive_rate": rate, "trial": trial, "source": source, "correlation": trial / 10 + more}
        for rate in P.drive_rates
        for trial in range(4)
        for source, more in (("input", 0), ("potentials", gain))
    ]
    recall = pd.DataFrame(rows).assign(delay=0.15)
    assert claims.mayor_memory(Stored(recall=recall)).estimate.value == pytest.approx(gain)
    assert claims.mayor_memory(Stored(recall=recall.assign(delay=0.1))).estimate is None


@pytest.mark.parametrize(("signed", "blamed"), [(6, True), (3, False)])
def test_diffusion_is_a_fall_in_the_share_and_only_an_accepted_ranking_is_blamed(signed, blamed):
    rows = [
        {"drive_rate": rate, "delay": delay, "group": group, "by_magnitude": m, "by_value": v}
        for rate in P.drive_rates
        for delay, own, own_signed in ((0.002, 4, signed), (0.05, 1, 1))
        for group, m, v in ((0, own, own_signed), (1, 10 - own, 10 - own_signed))
    ]
    results = Stored(weights=pd.DataFrame(rows).assign(signal=0, trial=0))
    assert claims.mayor_diffused_late(results).estimate.value == pytest.approx(0.3)
    assert ("signed value" in claims.mayor_local_early(results).cause) == blamed
