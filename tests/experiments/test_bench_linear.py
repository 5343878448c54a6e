import gc
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.bench_linear import claims, simulate, timing
from spikedyn.kit import ConfigError, Trial, published_claims, published_curves
from spikedyn.pipeline import config


def params(**block):
    return config.load({"scale": "smoke", "bench_linear": block}).params["bench_linear"]


class Stored(dict):
    """Tables in place of `Results`."""

    reduced = ()

    def params(self, table):
        return SimpleNamespace(hyperparameters="searched", rms=0.5)

    def departures(self, scale):
        return self.reduced


def test_the_nef_holds_its_window_down_to_the_noise_and_nothing_older():
    p = params(n_neurons=800, discard=0.4, training=3, testing=2)
    row = simulate.score(p, "nef_rate_tanh", p.published.nef_rate_tanh, [0.1, 0.4], 0, "compiled")
    # At best, the noise within the band is recalled, and the rest is missed.
    floor = p.noise * np.sqrt(1 - 2 * p.cutoff * p.dt) / np.hypot(p.rms, p.noise)
    assert row["nrmse"][0] == pytest.approx(floor, rel=0.25)
    assert row["nrmse_clean"][0] < floor
    assert row["nrmse"][1] > 0.9


@pytest.mark.parametrize("method", ["esn", "lsm", "nef_rate_lif", "nef_spiking_lif"])
def test_the_engines_agree(method):
    p = params(training=0.2, testing=0.1, published={"nef_rate_lif": {"order": 4}})
    h = getattr(p.published, method)
    ours, nengo = (simulate.score(p, method, h, [0.01], 0, e) for e in ("compiled", "nengo"))
    assert ours["nrmse"] == pytest.approx(nengo["nrmse"], rel=1e-3)


def test_the_esns_weights_are_rounded_only_if_asked_and_each_trial_says_so():
    def row(bits, engine):
        p = params(n_neurons=200, training=0.3, testing=0.1, esn_weight_bits=bits)
        return simulate.score(p, "esn", p.published.esn, [0.01], 0, engine)

    rows = rounded, exact, nengo = row(16, "compiled"), row("64", "compiled"), row(16, "nengo")
    assert [each["weight_bits"] for each in rows] == [16, 64, 64]
    assert exact["nrmse"] != rounded["nrmse"]
    assert exact["nrmse"] == pytest.approx(nengo["nrmse"], rel=1e-4)
    assert rounded["nrmse"] == pytest.approx(nengo["nrmse"], rel=0.02)


def test_a_machine_that_slows_down_slows_all_sizes_alike(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(timing, "time", SimpleNamespace(process_time=lambda: sum(clock)))

    def taking(seconds):
        def run_steps(steps):
            clock.append(seconds * steps * (2 if sum(clock) > 0.1 else 1))

        return SimpleNamespace(run_steps=run_steps)

    times = np.array(timing.rounds([taking(3e-6), taking(9e-6)], 10, seconds=0.01))
    np.testing.assert_allclose(times[[0, -1]], [[3e-6, 9e-6], [6e-6, 18e-6]])
    assert np.median(times[:, 1] / times[:, 0]) == pytest.approx(3)
    assert clock[-1] == pytest.approx(0.02, rel=0.01)


def test_the_garbage_collector_waits_until_a_timed_run_is_over():
    collecting = []
    sim = SimpleNamespace(run_steps=lambda steps: collecting.append(gc.isenabled()))
    timing._per_step(sim, 100)
    assert collecting == [True, False]  # the warm-up, and the timed run
    assert gc.isenabled()


def test_dense_sizes_are_split_into_batches_that_span_the_range():
    sizes = [3000, 1000, 2000, 4000, 1000]
    assert timing.batches(sizes, dense=False) == [[1000, 2000, 3000, 4000]]
    assert timing.batches(sizes, dense=True) == [[1000, 3000], [2000, 4000]]
    assert timing.batches([10_000], dense=True) == [[10_000]]


def test_a_timed_esn_has_nearly_its_gain():
    p = params()
    W = simulate.reservoir(p, "esn", p.published.esn, 1000, 0, timed=True).W
    assert abs(np.linalg.eigvals(W)).max() == pytest.approx(p.published.esn.gain, rel=0.06)


def test_every_size_is_timed_on_both_engines():
    trial = Trial(0, "bench_linear", {"method": "lsm"}, 0, "nengo+compiled")
    rows = pd.DataFrame(simulate.timing(params(), trial)["step_times"])
    assert len(rows) == len(rows.groupby(["size", "backend", "trial"])) == 8
    assert rows.n_neurons.equals(rows["size"])


def step_times(sizes):
    rows = [
        {"method": "esn", "backend": engine, "size": n, "step_seconds": max(n, 1500) ** power}
        for engine, power in (("nengo", 2.0), ("compiled", 3.0))
        for n in sizes
    ]
    return Stored(step_times=pd.DataFrame(rows))


def test_growth_is_the_slope_over_the_large_sizes_on_nengo():
    measured = claims.esn_cost_growth(step_times([100, 1000, 1500, 2000, 2500]))
    assert measured.estimate.value == pytest.approx(2)
    assert "the slope is 3.00" in measured.evidence
    assert not measured.stand_in
    assert claims.esn_cost_growth(step_times([100, 2500])).estimate is None


def test_the_dns_growth_is_on_the_compiled_engine_from_500():
    times = step_times([1500, 2500])["step_times"].assign(method="nef_spiking_lif")
    small = times.assign(size=times["size"] / 3, step_seconds=times.step_seconds / 27)
    rows = pd.concat([times, small, small.assign(size=100)])
    estimate = claims.dn_cost_growth(Stored(step_times=rows)).estimate
    assert (estimate.value, estimate.n) == (pytest.approx(3), 4)


@pytest.mark.parametrize(
    "name",
    [
        "lsm_fails",
        "rate_dn_beats_esn",
        "rate_lif_beats_esn",
        "spiking_dn_beats_lsm",
        "spiking_dn_nrmse",
    ],
)
def test_a_claim_on_the_published_curves_gives_the_published_value(name):
    trials = published_curves("fig_6_11").rename(columns={"series": "method", "y": "nrmse"})
    measure, trials = getattr(claims, name), trials.assign(trial=0)
    value = measure(Stored(trials=trials)).estimate.value
    assert value == pytest.approx(published_claims().published[name], abs=0.005)
    assert measure(Stored(trials=trials.assign(search_loss=1.0))).estimate is None


@pytest.mark.parametrize(("quieter", "blamed"), [(0.3, True), (0.5, False)])
def test_the_rms_is_blamed_only_if_another_is_accepted(quieter, blamed):
    trials = pd.DataFrame({"method": "nef_spiking_lif", "trial": [0, 1], "nrmse": 0.6})
    levels = trials.assign(rms=0.3, nrmse=quieter)
    measured = claims.spiking_dn_nrmse(Stored(trials=trials, levels=levels))
    assert bool(measured.cause) == blamed
    assert bool(measured.condition) == blamed
    assert ("0.50 at an RMS of 0.3" in measured.ruled_out) != blamed
    assert f"RMS of 0.3, the mean NRMSE over 2 trials is {quieter}" in measured.evidence


@pytest.mark.parametrize(("quieter", "flips"), [(0.12, True), (0.09, False)])
def test_a_win_that_depends_on_the_rms_is_conditional(quieter, flips):
    def rows(dn):
        return pd.DataFrame({"method": ["nef_rate_tanh", "esn"], "trial": 0, "nrmse": [dn, 0.1]})

    quiet = rows(quieter).assign(rms=0.3)
    measured = claims.rate_dn_beats_esn(Stored(trials=rows(0.08), quiet_levels=quiet))
    assert ("0.80 times the ESN's error at input RMS 0.5 but 1.20" in measured.condition) == flips
    assert bool(measured.condition) == flips
    assert not measured.cause


def test_the_chosen_floor_is_stated_with_the_ratio_without_it():
    errors = {"nrmse": [0.09, 0.1], "nrmse_clean": [0.02, 0.05]}
    trials = pd.DataFrame({"method": ["nef_rate_tanh", "esn"], "trial": 0, **errors})
    measured = claims.rate_dn_beats_esn(Stored(trials=trials))
    assert measured.estimate.value == pytest.approx(0.9)
    assert "we chose the added noise" in measured.context
    assert "0.40 times" in measured.context


@pytest.mark.parametrize("method", ["esn", "nef_rate_tanh"])
def test_a_quieter_input_is_the_same_as_a_larger_radius(method):
    p = params(training=0.3, testing=0.1, published={"nef_rate_tanh": {"order": 4}})
    h = getattr(p.published, method)
    wider = h.model_copy(update={"radius": 2 * h.radius})
    quiet = simulate.score(simulate._at_rms(p, p.rms / 2), method, h, [0.01], 0, "compiled")
    usual = simulate.score(p, method, wider, [0.01], 0, "compiled")
    assert quiet["nrmse"] == pytest.approx(usual["nrmse"], rel=1e-4)


@pytest.mark.parametrize(("error", "ruled_out"), [(1.1, True), (0.35, False)])
def test_the_realizer_is_ruled_out_only_if_the_other_misses_too(error, ruled_out):
    trials = pd.DataFrame({"method": "nef_spiking_lif", "trial": [0, 1], "nrmse": 0.6})
    results = Stored(trials=trials, hankel=trials.assign(rms=0.5, nrmse=error))
    assert ("Hankel" in claims.spiking_dn_nrmse(results).ruled_out) == ruled_out


def test_the_cost_claims_on_the_published_times_and_on_a_linear_cost():
    times = published_curves("fig_6_12").assign(backend="nengo", step_seconds=lambda d: d.y / 1e3)
    times = times.assign(method=times.series, size=times.x.round().astype(int))
    measured = claims.dn_cheaper_than_esn(Stored(step_times=times))
    assert measured.estimate.value == pytest.approx(0.34, abs=0.01)
    assert "up to 1,424 neurons" in measured.context
    assert (
        claims.dn_cheaper_than_esn(Stored(step_times=times.query("size < 2000"))).estimate is None
    )
    large = pd.DataFrame({"size": [5000, 10_000, 30_000, 100_000], "step_seconds": [9, 1, 3, 10]})
    large = large.assign(method="nef_spiking_lif", backend="compiled")
    assert claims.dn_cost_linear(Stored(large_step_times=large)).estimate.value == pytest.approx(1)


def test_a_search_that_never_beats_zero_gives_no_radius():
    rows = pd.DataFrame({"method": "esn", "evaluation": [1, 2], "radius": [24, 97], "gain": 1})
    found, lost = (
        claims.esn_prefers_linear(Stored(evaluations=rows.assign(loss=[1.2, loss])))
        for loss in (0.9, 1.01)
    )
    assert (found.estimate.value, lost.estimate) == (97, None)


def test_values_from_a_reduced_search_are_not_comparable():
    results = step_times([1500, 2500])
    results.reduced = ["bench_linear.search.evaluations=16"]
    assert "reduced or altered search" in claims.esn_cost_growth(results).stand_in


@pytest.mark.parametrize(
    ("block", "key"),
    [
        ({"n_neurons": 29}, "n_neurons"),
        ({"timing": {"sizes": [10, 100]}}, "timing.sizes"),
        ({"timing": {"large_sizes": [10]}}, "timing.large_sizes"),
        ({"delays": [0.5]}, "discard"),
        ({"delays": [1e-4]}, "delays"),
        ({"training": 1e9}, "training"),
        ({"testing": 5e4, "n_neurons": 5000}, "testing"),
        ({"esn_weight_bits": 8}, "esn_weight_bits"),
        ({"cutoff": 501}, "cutoff"),
        ({"published": {"esn": {"tau_readout": -1}}}, "published.esn.tau_readout"),
    ],
)
def test_impossible_values_are_refused_by_name(block, key):
    with pytest.raises(ConfigError, match=rf"bench_linear\.{key}: "):
        params(**block)


@pytest.mark.parametrize("block", [{"theta": 0.3}, {"delays": [0.0009]}])
def test_the_sparse_esn_is_free_of_the_limits_that_only_this_benchmark_has(block):
    config.load({"scale": "smoke", "sparse_esn": block})
    with pytest.raises(ConfigError, match=r"must cover a delay|at least dt"):
        params(discard=0.2, **block)
