import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.companions.mayor_liquid import claims, controls, findings, simulate
from spikedyn.kit import Trial
from spikedyn.networks.liquid import Liquid
from spikedyn.pipeline import config

P = config.load({"scale": "smoke"}).params["mayor_liquid"]


class Stored(dict):
    """Tables in place of `Results`."""

    def params(self, table):
        return P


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


def recall(margins, rates=(6.3,), **columns):
    rows = [
        {"drive_rate": rate, "trial": trial, "source": source, "correlation": 0.85 + more}
        for rate in rates
        for trial, margin in enumerate(margins)
        for source, more in (("input", 0), ("potentials", margin))
    ]
    return pd.concat(pd.DataFrame(rows).assign(delay=d, **columns) for d in (0.01, 0.15))


def test_the_survey_replaces_the_first_drive_and_unconnected_neurons_are_a_baseline():
    results = Stored(
        recall=recall([-0.2, -0.21], P.drive_rates),
        survey_recall=recall([0.1] * 5),
        rewired_recall=pd.concat(
            recall([m] * 2, wiring=w) for w, m in (("none", 0.02), ("fixed", 0))
        ),
    )
    found = claims.mayor_short_delay(results)
    assert (found.estimate.value, found.estimate.n) == (pytest.approx(0.95), 5)
    assert found.trivial == pytest.approx(
        {"the present input": 0.85, "a liquid without connections": 0.87}
    )
    assert (
        found.condition == "at a drive of 15.6 Hz the correlation is 0.645, which misses the claim"
    )


@pytest.mark.parametrize(("margins", "reverses"), [([-0.1, 0.09], False), ([-0.1, -0.09], True)])
def test_another_drive_reverses_a_verdict_only_if_its_whole_interval_does(margins, reverses):
    results = Stored(recall=recall(margins, P.drive_rates), survey_recall=recall([0.1, 0.11]))
    assert bool(claims.mayor_memory(results).condition) == reverses


def kernel_rows(gains, **columns):
    return pd.DataFrame(
        {"drive_rate": rate, "trial": 0, "delay": 0.05, "readout": name, "correlation": 0.5 + more}
        for rate, gain in zip(P.drive_rates, gains, strict=True)
        for name, more in (("least squares", 0), ("linear", -0.1), ("Gaussian", gain))
    ).assign(**columns)


@pytest.mark.parametrize(("gain", "blamed"), [(0.01, True), (0.03, False)])
def test_the_drive_is_blamed_for_the_kernels_gain_only_if_it_removes_that_gain(gain, blamed):
    again = kernel_rows([0.07, gain], samples=10_000)
    found = claims.mayor_linear_suffices(
        Stored(kernels=kernel_rows([0.1, 0.04]), other_samples=again)
    )
    assert found.estimate.value == pytest.approx(0.1)
    assert bool(found.cause) == bool(found.condition) == blamed
    assert (
        "10,000 steps at a drive of 6.3 Hz, the best kernels gain at most 0.070" in found.ruled_out
    )


def test_other_samples_repeats_the_largest_gain_on_the_same_liquid():
    condition = {"drive_rate": 6.3, "delay": 0.05}
    first = simulate.kernels(P, Trial(0, "mayor_liquid", condition, 0, "numpy"))["kernels"]
    inputs = {"kernels": first.assign(**condition, trial=0)}
    trial = Trial(0, "mayor_liquid", {"drive_rate": 6.3}, 0, "numpy", inputs)
    same_size = P.model_copy(update={"other_samples": P.kernels.samples})
    again = simulate.other_samples(same_size, trial)["other_samples"].set_index("readout")
    scores = first.set_index("readout").correlation
    assert list(again.index) == [*scores.index[:2], scores[2:].idxmax()]
    np.testing.assert_allclose(again.correlation, scores[again.index])


def test_the_size_of_the_training_set_is_blamed_if_it_alone_removes_the_gain():
    again = kernel_rows([0.01, 0.03], samples=10_000)
    found = claims.mayor_linear_suffices(
        Stored(kernels=kernel_rows([0.1, 0.04]), other_samples=again)
    )
    assert found.cause.startswith("The verdict turns on the size of the training set")
    assert "does not explain" not in found.ruled_out


def test_the_best_kernel_at_the_stated_drive_is_refitted_at_the_other_drive_too():
    inputs = {"kernels": kernel_rows([0.1, -0.2])}  # Gaussian is best at one, linear at the other
    trial = Trial(0, "mayor_liquid", {"drive_rate": 15.6}, 0, "numpy", inputs)
    assert list(simulate.other_samples(P, trial)["other_samples"].readout[2:]) == [
        "Gaussian",
        "linear",
    ]


def test_mixed_signals_reach_every_neuron_alike():
    liquid = controls.mixed_signals(Liquid, drive_rate=0, input_gain=4)
    potentials, _ = liquid.run(np.tile([-1, 0, 1, 1], (400, 1)), seed=0)
    np.testing.assert_allclose(potentials[-1], 1, atol=1e-6)
