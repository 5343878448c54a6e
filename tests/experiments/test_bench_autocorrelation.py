import nengo
import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.bench_autocorrelation import (
    claims,
    findings,
    networks,
    simulate,
)
from spikedyn.kit import ConfigError, Trial
from spikedyn.networks import RollingWindow
from spikedyn.pipeline import config
from spikedyn.solvers.ridge import solve_together


def params(**block):
    loaded = config.load({"scale": "smoke", "bench_autocorrelation": block})
    return loaded.params["bench_autocorrelation"]


def test_encoders_lie_on_diagonals_and_axes():
    ends = np.array([[1.0, 2, 0], [0, 1, 1]])
    found = networks.encoders(ends, 2 * np.sqrt(2), 200, 0.25, np.random.RandomState(0))
    assert set(map(tuple, found[:50].round(9))) == {
        (2, 6, 2),
        (2, 2, -2),
        (-2, -2, 2),
        (-2, -6, -2),
    }
    assert set(map(tuple, found[50:])) == set(map(tuple, [*np.eye(3), *-np.eye(3)]))


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        ("sigmoid_dn", {"order": 4, "diagonal_share": 0.5}),
        ("sigmoid_dn", {"order": 4, "diagonal_share": 0.5, "realizer": "identity"}),
        ("spiking_dn", {"order": 4, "diagonal_share": 0.5}),
        ("esn", {"radius": 5, "tau_recurrent": 0.02, "reg_readout": 1e-5}),
    ],
)
def test_each_method_learns_a_slow_input(method, changes):
    sizes = {"n_neurons": 150, "training": 8, "testing": 1.5, "discard": 0.5}
    p = params(**sizes, diagonal_radii=True, published={method: changes})
    errors = simulate.score(p, method, getattr(p.published, method), 4, 0, "compiled")
    if method == "spiking_dn":  # the lowpass hides spike noise
        assert errors["nrmse_filtered"] < min(0.3, errors["nrmse_unfiltered"] / 2)
    else:
        assert max(errors["nrmse_filtered"], errors["nrmse_unfiltered"]) < 0.1


def test_the_authors_diagonals_are_the_readouts_before_the_radii(monkeypatch):
    seen, encoders, p = [], networks.encoders, params()
    monkeypatch.setattr(networks, "encoders", lambda *a: seen.append(a[0]) or encoders(*a))
    h = p.published.sigmoid_dn
    simulate.score(p, "sigmoid_dn", h, 30, 0, "compiled")
    unscaled = RollingWindow(p.theta, 1, None, dimensions=h.order).basis([0, 1])
    np.testing.assert_allclose(seen[0], unscaled, rtol=1e-6)


@pytest.mark.parametrize("method", ["sigmoid_dn", "spiking_dn"])
def test_the_shared_solve_gives_nengos_decoders(method, monkeypatch):
    def plainly(model, ensemble, fits):
        solve_together(model, ensemble, fits)  # which fixes the neurons' seed
        decoded = [c for c in model.all_connections if c.pre_obj is ensemble]
        for connection, reg in zip(decoded, (h.reg_recurrent, h.reg_readout), strict=True):
            connection.solver = nengo.solvers.LstsqL2(reg=reg)

    p = params(published={method: {"order": 4, "reg_readout": 0.2}})
    h = getattr(p.published, method)
    ours = simulate.score(p, method, h, 30, 0, "compiled")["nrmse_unfiltered"]
    monkeypatch.setattr(networks, "solve_together", plainly)
    assert ours == pytest.approx(simulate.score(p, method, h, 30, 0, "nengo")["nrmse_unfiltered"])


def trial(root_seed=0, **condition):
    return Trial(root_seed, "bench_autocorrelation", condition, 1, "compiled")


def test_the_scan_and_the_other_seeds_repeat_the_benchmarks_trials():
    p = params(published={"lsm": None})
    rows = (
        pd.DataFrame(simulate.benchmark(p, trial(2))["trials"]).set_index("method").nrmse_filtered
    )
    assert list(rows.index) == ["sigmoid_dn", "spiking_dn", "esn"]
    assert simulate.reseeded(p, trial(offset=2))["reseeded"]["nrmse_filtered"] == rows.spiking_dn
    flipped = simulate.benchmark(params(diagonal_radii=True), trial(2))["trials"][1]
    other = simulate.other_encoders(p, trial(2))["other_encoders"]
    assert flipped["nrmse_filtered"] == other["nrmse_filtered"] != rows.spiking_dn
    small, published = (row["nrmse_filtered"] for row in simulate.scan(p, trial(2))["scan"])
    assert small != published == rows.esn
    (alone,) = simulate.scan(params(scan={"with_published": False}), trial(2))["scan"]
    assert alone["nrmse_filtered"] == small


def test_the_lsm_runs_in_only_the_first_trials():
    with_lsm, without = (
        pd.DataFrame(simulate.benchmark(params(lsm_trials=n), trial())["trials"]) for n in (2, 1)
    )
    assert list(with_lsm.method) == [*without.method, "lsm"]
    assert list(with_lsm.nrmse_filtered[:-1]) == list(without.nrmse_filtered)


class Stored(dict):
    """Tables in place of `Results`, with the published sizes."""

    def params(self, table):
        return params(n_neurons=1000, training=10, testing=2)

    def departures(self, scale):
        return []


@pytest.mark.parametrize(("other", "flips"), [(0.61, True), (0.58, False)])
def test_a_verdict_that_depends_on_the_encoders_is_conditional(other, flips):
    trials = pd.DataFrame({"method": "spiking_dn", "trial": [0, 1], "nrmse_filtered": [0.5, 0.68]})
    trials = trials.assign(nrmse_unfiltered=1)
    results = Stored(trials=trials, other_encoders=trials.assign(nrmse_filtered=other))
    assert bool(claims.autocorr_spiking(results).condition) == flips


@pytest.mark.parametrize(("seconds", "agree"), [(2, True), (1.2, False)])
def test_the_ratio_of_times_comes_with_that_of_operations(seconds, agree):
    trials = pd.DataFrame(
        {"method": ["esn", "sigmoid_dn"], "cpu_seconds": [seconds, 1], "order": 19}
    )
    measured = claims.autocorr_time(Stored(trials=trials))
    # In billions: 12.4 to run and 5.2 to fit, over 0.5 to encode and decode and 5.4 to fit.
    assert "3.0 times" in (measured.context if agree else measured.condition)
    assert bool(measured.condition) != agree


@pytest.mark.parametrize(
    ("at_5", "at_25", "holds"),
    [(0.5, 0.8, True), (0.8, 0.5, False), (1.1, 1.5, None), ([0.1, 0.9] * 4, 0.55, None)],
)
def test_the_scan_decides_whether_the_radii_were_too_narrow(at_5, at_25, holds):
    seeds = pd.DataFrame({"trial": range(8)})
    scan = pd.concat(
        seeds.assign(radius=radius, nrmse_filtered=error)
        for radius, error in [(5, at_5), (25, at_25)]
    )
    assert findings.the_radii_were_too_narrow({"scan": scan}).holds is holds


@pytest.mark.parametrize(("filtered", "raw", "holds"), [(1, 2, True), (2, 1, False), (3, 9, None)])
def test_the_filter_is_found_only_if_it_gives_the_published_errors(filtered, raw, holds):
    errors = np.array([0.06, 0.5, 0.8])
    trials = pd.DataFrame({"method": ["sigmoid_dn", "spiking_dn", "esn"]})
    trials = trials.assign(nrmse_filtered=filtered * errors, nrmse_unfiltered=raw * errors)
    assert findings.errors_were_filtered({"trials": trials}).holds is holds


@pytest.mark.parametrize(
    ("key", "value"), [("cutoff", 600), ("second_cutoff", 0.1), ("theta", 1e-4), ("testing", 0.05)]
)
def test_impossible_values_are_refused_by_name(key, value):
    with pytest.raises(ConfigError, match=rf"bench_autocorrelation\.{key}: must"):
        params(**{key: value})
