from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from spikedyn.experiments.chapter_6.force import claims, plot, simulate
from spikedyn.experiments.chapter_6.force.params import Params
from spikedyn.kit import Trial, published_claims, published_curves
from spikedyn.signal import nrmse, white_noise

SMALL = {
    **{"shortest": 0.01, "longest": 1, "delays": 25, "order": 6, "cutoff": 1, "rms": 0.5},
    **{"n_neurons": 30, "tau": 0.01, "gain": 1.5, "learning_rate": 0.001, "reg": 0.01},
    **{"train": 2, "test": 1, "dt": 0.005, "trials": 1},
}
P, PUBLISHED = Params(**SMALL), published_curves("fig_6_13")


def trial(method, engine="compiled"):
    return Trial(0, "force", {"method": method}, 0, engine)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_divergence_is_an_error():
    p = Params(**{**SMALL, "learning_rate": 1e308})
    with pytest.raises(FloatingPointError, match="diverged"):
        simulate.sweep(p, trial("classic_force"))


def test_a_network_with_no_recurrence_knows_only_the_present_input():
    p = Params(**{**SMALL, "shortest": 0.1, "delays": 1, "train": 30, "test": 30})
    (error,) = simulate.sweep(p, trial("no_recurrence"))["trials"]["nrmse"]
    # The input's autocorrelation is a sinc, and the units lag by about their time constant.
    assert error == pytest.approx(np.sqrt(1 - np.sinc(2 * (0.1 - p.tau)) ** 2), rel=0.2)


def test_a_delay_network_of_tanh_units_holds_its_window():
    p = Params(**{**SMALL, "n_neurons": 500, "shortest": 0.3, "delays": 1, "train": 10, "test": 5})
    assert simulate.sweep(p, trial("nef_tanh"))["trials"]["nrmse"] < 0.05


def test_one_run_of_no_force_equals_a_run_for_each_delay():
    u = white_noise(3, 1, dt=P.dt, seed=0)
    apart = [simulate.learn(P, trial("no_force"), u, [steps]) for steps in (2, 20, 100)]
    together = simulate.learn(P, trial("no_force"), u, [2, 20, 100])
    np.testing.assert_allclose(together, np.hstack(apart), atol=1e-9)


def test_each_delay_is_scored_against_its_own_target():
    rows = pd.DataFrame(simulate.sweep(P, trial("no_force"))["trials"])
    assert list(rows.delay_steps[[0, 1, 2, 3, 12, 24]]) == [2, 2, 2, 3, 20, 200]
    u = white_noise(3, 1, dt=P.dt, seed=trial("").shared_seed("input", 0))
    target = simulate.delayed(u, [20])
    alone = simulate.learn(P, trial("no_force"), u, [20])
    assert rows.nrmse[12] == pytest.approx(nrmse(alone, target[400:]))


def test_the_nef_system_lags_by_theta_and_half_a_step():
    t = np.arange(600) * P.dt
    y = simulate.delay_systems(P, trial("nef"), np.sin(2 * np.pi * t), np.array([0.1234]))
    expected = np.sin(2 * np.pi * (t - 0.1234 - P.dt / 2))
    np.testing.assert_allclose(y[200:, 0], expected[200:], atol=1e-3)


@pytest.mark.parametrize(
    "name",
    [
        "force_classic",
        "force_full",
        "force_none",
        "force_fails_long",
        "nef_beats_force",
        "force_full_wins_short",
        "force_classic_wins_long",
    ],
)
def test_a_claim_on_the_published_curves_gives_the_published_value(name):
    trials = PUBLISHED.rename(columns={"series": "method", "x": "theta", "y": "nrmse"}).assign(
        trial=0
    )
    measure = getattr(claims, name)
    value = measure({"trials": trials}).estimate.value
    assert value == pytest.approx(published_claims().published[name], abs=0.005)
    assert measure({"trials": trials[trials.theta.between(0.02, 0.04)]}).estimate is None


@pytest.mark.parametrize(("error", "flips"), [(0.01, False), (0.5, True)])
def test_the_ideal_systems_win_is_conditional_if_neurons_lose(error, flips):
    class Stored(dict):
        params = Mock(return_value=P)

    trials = PUBLISHED.rename(columns={"series": "method", "x": "theta", "y": "nrmse"})
    trials = trials.assign(trial=0)
    neural = trials[trials.method == "nef"].assign(method="nef_tanh", nrmse=error)
    measured = claims.nef_beats_force(Stored(trials=trials, baseline_trials=neural))
    assert "has no neurons" in (measured.condition if flips else measured.context)
    assert bool(measured.condition) == flips


def test_the_lowpass_baseline_has_the_error_of_its_transfer_function():
    p = Params(**{**SMALL, "shortest": 0.1, "delays": 1, "train": 30, "test": 30})
    (error,) = simulate.sweep(p, trial("lowpass"))["trials"]["nrmse"]
    s = 2j * np.pi * np.linspace(0, p.cutoff, 100)
    misses = np.exp(-s * p.dt / 2) / (1 + 0.1 * s) - np.exp(-0.1 * s)
    assert error == pytest.approx(np.sqrt(np.mean(abs(misses) ** 2)), rel=0.25)


def test_a_lowpass_is_set_against_the_best_force_method_at_each_delay():
    errors = {"classic_force": [0.2, 0.9], "full_force": [0.4, 0.5], "no_force": [1, 1]}
    errors |= {"nef": [0.01, 0.01], "lowpass": [0.1, 0.6]}
    rows = pd.DataFrame({"theta": [0.1, 0.5], **errors}).melt("theta", None, "method", "nrmse")
    plain = rows.method == "lowpass"
    measured = claims.nef_beats_force({"trials": rows[~plain], "lowpass_trials": rows[plain]})
    assert measured.trivial == {"a single lowpass filter": pytest.approx(1.2)}
    assert "at 1 of these 2 delays" in measured.context


def test_agreement_counts_both_directions_and_only_published_delays():
    ours = PUBLISHED.assign(x=np.tile(np.geomspace(0.01, 1, 25), 4))
    ours.loc[[0, 30, 60, 61], "y"] *= [1.7, 1 / 1.7, 1.5, np.nan]
    ours.loc[99, "x"] = 2
    assert plot.agreement(plot.beside_published(ours, PUBLISHED)).startswith("96 of 99 means (97%)")
    assert plot.agreement(plot.beside_published(ours[99:], PUBLISHED)).startswith("No delay")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"shortest": 0.001}, "at least dt"),
        ({"longest": 0.005}, "must exceed 0.01"),
        ({"train": 0.5}, "must exceed longest"),
        ({"cutoff": 200}, "Nyquist"),
    ],
)
def test_impossible_parameters_are_refused(change, reason):
    with pytest.raises(ValidationError, match=reason):
        Params(**{**SMALL, **change})
