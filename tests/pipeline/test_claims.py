from types import SimpleNamespace

import numpy as np
import pytest

from spikedyn.kit import Estimate, Measurement, estimate, ratio_of_means, tuned
from spikedyn.pipeline import config
from spikedyn.pipeline.plan import Plan
from spikedyn.pipeline.store.results import Results
from spikedyn.pipeline.verdicts import findings, verdicts
from spikedyn.pipeline.verdicts.judgement import UNEXPLAINED, is_borderline, judge

EMULATED = "It ran on the Loihi emulator, not the chip."


def verdict(value, needs="standard", high=2.0, backend="compiled", standard=(), full=(), **details):
    published = SimpleNamespace(accept_low=1.0, accept_high=high, needs=needs)
    metadata = {"backend": backend, "departures": {"standard": standard, "full": full}}
    results = Results("", {})
    results._read = {"table": metadata}
    return judge(
        published, Measurement(None if value is None else Estimate(value), **details), results
    )


@pytest.mark.parametrize(
    ("value", "options", "expected", "note"),
    [
        (1, {"cause": "unused"}, "reproduced", ""),
        (9, {"high": np.nan}, "reproduced", ""),
        (1.5, {"full": ["epochs=5"]}, "reproduced", ""),
        (1.5, {"backend": "loihi_emulator"}, "reproduced", EMULATED),
        (1.5, {"needs": "loihi", "backend": "loihi"}, "reproduced", ""),
        (2.01, {"cause": "One seed", "note": "So."}, "differs", "One seed. So."),
        (0.99, {"ruled_out": "It is not A."}, "differs", f"{UNEXPLAINED} It is not A."),
        (np.nan, {}, "differs", UNEXPLAINED),
        (
            1.5,
            {"needs": "full", "full": ["epochs=5"]},
            "not_comparable",
            "This is a reduced run, and only the full scale can decide.",
        ),
        (
            1.5,
            {"standard": ["n=2"], "full": ["n=2"]},
            "not_comparable",
            "This is a reduced or altered run, with other parameters than the published.",
        ),
        (1.5, {"needs": "unpublished"}, "not_comparable", "The source has no such number."),
        (1.5, {"stand_in": "Other data."}, "not_comparable", "Other data."),
        (
            1.5,
            {"needs": "loihi", "backend": "loihi_emulator"},
            "not_comparable",
            f"It needs a Loihi board. {EMULATED}",
        ),
        (None, {"note": "No data."}, "not_run", "No data."),
    ],
)
def test_verdicts(value, options, expected, note):
    assert verdict(value, **options) == (expected, note)


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (0.9, 1.1, True),
        (1.9, 2.1, True),
        (0, 3, True),
        (1, 2, False),
        (2.1, 3, False),
        (np.nan, np.nan, False),
    ],
)
def test_a_verdict_is_borderline_if_its_interval_crosses_a_bound(low, high, expected):
    published = SimpleNamespace(accept_low=1.0, accept_high=2.0)
    assert is_borderline(published, Estimate((low + high) / 2, low, high)) is expected


def test_the_interval_of_a_mean_is_about_two_standard_errors_wide():
    sample = np.random.default_rng(0).normal(3, 2, 400)
    value, low, high, n = estimate(sample)
    assert (value, n) == (sample.mean(), 400)
    np.testing.assert_allclose([value - low, high - value], 1.96 * sample.std() / 20, rtol=0.1)
    assert ratio_of_means(2 * sample, sample).value == pytest.approx(2)


def test_with_no_results_every_claim_is_not_run_and_findings_stay_open():
    assert set(verdicts({}).verdict) == {"not_run"}
    # The ninth needs only the published curve.
    assert list(findings({}).status) == ["open"] * 8 + ["confirmed"]


def test_hyperparameters_from_a_reduced_search_are_a_stand_in():
    plan = Plan(config.load({"hyperparameters": "searched"}))
    (run,) = (run for run in plan.runs if run.name == "bench_linear_benchmark")
    results = SimpleNamespace(params=lambda table: run.params, departures=run.departures)
    assert "search" in tuned(results, "trials", Estimate(1)).stand_in
