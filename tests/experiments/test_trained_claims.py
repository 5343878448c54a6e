"""The verdicts on trained networks, from tables made to come out each way."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.capacity.findings import the_lstm_wins_at_2_ms
from spikedyn.experiments.chapter_6.epoch_time import lstm_over_dn
from spikedyn.experiments.chapter_6.mackey_glass import claims, findings, simulate
from spikedyn.experiments.chapter_6.mackey_glass.measures import pooled
from spikedyn.experiments.companions.comsa_membrane import simulate as membrane
from spikedyn.experiments.companions.comsa_membrane.findings import the_derivatives_are_misstated
from spikedyn.kit import Trial
from spikedyn.pipeline import config
from spikedyn.signal import nrmse

TABLE_6_2 = {"lstm": 0.07084, "dn": 0.06783, "hybrid": 0.06097}


def released(recall, predict):
    """Errors that are these multiples of the published ones."""
    rows = [
        {"model": model, "task": task, "sequence": sequence, "nrmse": factor * published}
        for sequence in range(2)
        for task, factors in (("recall", recall), ("predict", predict))
        for (model, published), factor in zip(TABLE_6_2.items(), factors, strict=True)
    ]
    outcome = pd.DataFrame({"missing": [""]})
    return {"released_errors": pd.DataFrame(rows), "released_outcome": outcome}


@pytest.mark.parametrize(
    ("recall", "predict", "holds"), [(1, 25, True), (25, 1, False), (25, 25, None), (1, 1, None)]
)
def test_the_released_networks_decide_which_task_was_published(recall, predict, holds):
    assert findings.table_6_2_measured_recall(released([recall] * 3, [predict] * 3)).holds is holds


def test_the_released_recall_is_judged_by_the_farthest_network():
    measured = claims.mg_released_recall(released([1.1, 0.8, 1], [25] * 3))
    assert measured.estimate.value == pytest.approx(0.2)


def test_without_the_released_networks_the_claim_and_the_finding_give_the_command(tmp_path):
    p = config.load({"released_dir": str(tmp_path)}).params["mackey_glass"]
    tables = simulate.evaluate_released(p, Trial(0, "mackey_glass", {}, 0, "jax"))
    results = {"released_outcome": pd.DataFrame([tables["outcome"]])}
    measured, found = (
        claims.mg_released_recall(results),
        findings.table_6_2_measured_recall(results),
    )
    assert measured.estimate is found.holds is None
    assert "download_released" in measured.note
    assert "download_released" in found.evidence


def test_pooling_the_sequences_gives_the_error_of_the_whole_set():
    p = config.load({}).params["mackey_glass"]
    _, targets = simulate.datasets(p, "recall", Trial(0, "mackey_glass", {}, 0, "numpy")).test
    outputs = targets.copy()
    outputs[:, :15] = 0
    by_sequence = nrmse(outputs, targets, axis=(1, 2))
    assert pooled(by_sequence) == pytest.approx(nrmse(outputs, targets), rel=2e-3)
    assert np.mean(by_sequence) < 0.99 * pooled(by_sequence)


class Tables(dict):
    """Results whose tables were all computed with the parameters of `standard`."""

    def params(self, table):
        return standard()

    def departures(self, scale):
        return self.get("departures", [])


@cache
def standard():
    return config.load({}).params["mackey_glass"]


def trained(dn, lstm):
    """Errors on prediction that depend on the seed, and hardly at all on the sequence."""
    rows = [
        {"model": model, "task": "predict", "trial": trial, "sequence": k, "nrmse": e + 1e-5 * k}
        for model, seeds in (("dn", dn), ("lstm", lstm))
        for trial, e in enumerate(seeds)
        for k in range(8)
    ]
    return Tables(errors=pd.DataFrame(rows).eval("settled_nrmse = nrmse"))


def test_the_spread_between_seeds_is_in_the_interval():
    one = claims.mg_predict_dn_beats_lstm(trained([0.06], [0.05]))
    assert one.estimate[:3] == pytest.approx([1.2] * 3, rel=1e-3)
    assert "draw of test sequences is not the cause" in one.ruled_out
    three = claims.mg_predict_dn_beats_lstm(trained([0.04, 0.06, 0.08], [0.05] * 3))
    assert three.estimate[:3] == pytest.approx([pooled([0.8, 1.2, 1.6]), 0.8, 1.6], rel=1e-3)
    assert "draw of test sequences" not in three.ruled_out
    assert not claims.mg_predict_dn_beats_lstm(trained([0.04], [0.05])).ruled_out


def test_a_shortened_training_rules_nothing_out():
    results = Tables(trained([0.06], [0.05]), departures=["mackey_glass.training.epochs=3"])
    assert not claims.mg_predict_dn_beats_lstm(results).ruled_out


@pytest.mark.parametrize(("dn", "explained"), [(0.07, True), (0.05, False)])
def test_the_cause_is_given_only_if_the_released_dn_also_loses(dn, explained):
    results = Tables(trained([0.06], [0.05]) | released([1] * 3, [25] * 3))
    results["released_errors"]["settled_nrmse"] = 0.02
    starts = {"lstm": 0.06, "dn": dn, "hybrid": 0.04}
    results["released_starts"] = pd.DataFrame(
        {"model": m, "sequence": k, "start_nrmse": e} for m, e in starts.items() for k in range(5)
    )
    assert bool(claims.mg_predict_dn_beats_lstm(results).cause) is explained
    hybrid = np.sqrt(0.04**2 + 0.98 * 0.02**2)  # the first 100 steps, and the other 4,900
    distance = claims.mg_released_recall(results).estimate
    assert (distance.value, distance.n) == (pytest.approx(1 - hybrid / TABLE_6_2["hybrid"]), 5)


@pytest.mark.parametrize(("lstm", "field"), [(60, "condition"), (150, "context")])
def test_a_timing_is_conditional_if_the_operations_go_the_other_way(lstm, field):
    table = pd.DataFrame({"model": ["lstm", "dn"], "cpu_seconds": [2, 1]})
    results = {"timing": table, "operations": table.assign(multiply_adds=[lstm, 100])}
    measured = lstm_over_dn(results, "mg_epoch_time", "timing", "a task")
    assert measured.estimate.value == 2
    assert getattr(measured, field).startswith("on a task ")
    assert f"{lstm / 100:.2f} times" in getattr(measured, field)
    assert not (measured.condition and measured.context)


@pytest.mark.parametrize(("lstm", "holds"), [([0.9, 0.1, 0.1], True), ([0.1, 0.9, 0.1], False)])
def test_the_finding_at_2_ms_weighs_the_longer_half_of_the_delays(lstm, holds):
    wide = pd.DataFrame({"delay_steps": [0, 50, 100], "lstm": lstm, "dn": 0.3, "dn_rescaled": 0.1})
    errors = wide.melt("delay_steps", var_name="model", value_name="nrmse")
    assert the_lstm_wins_at_2_ms({"coarse_errors": errors}).holds is holds


@pytest.mark.parametrize(
    ("block", "holds"), [({}, True), ({"kernel_taus": [1]}, None), ({"threshold": 99}, None)]
)
def test_the_finding_on_derivatives_needs_an_example_that_can_tell(block, holds):
    tables = membrane.example(config.load({"comsa_membrane": block}).params["comsa_membrane"], None)
    assert the_derivatives_are_misstated(tables).holds is holds
    if holds:
        tables["derivatives"]["as_noted"] = tables["derivatives"].corrected
        assert the_derivatives_are_misstated(tables).holds is False
