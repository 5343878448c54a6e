"""The verdicts on trained networks, from tables made to come out each way."""

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.capacity.findings import the_lstm_wins_at_2_ms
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
        {"model": model, "task": task, "nrmse": factor * published}
        for task, factors in (("recall", recall), ("predict", predict))
        for (model, published), factor in zip(TABLE_6_2.items(), factors, strict=True)
    ]
    outcome = pd.DataFrame({"missing": [""]})
    return {"released_errors": pd.DataFrame(rows * 2), "released_outcome": outcome}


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
