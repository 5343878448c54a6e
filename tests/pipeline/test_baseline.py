import json
import shutil

import numpy as np
import pandas as pd
import pytest

from spikedyn.pipeline.verdicts import baseline, record

ROWS = {
    "delay_nrmse": (0.050, 0.048, 0.052, "reproduced"),
    "pade_error_q21": (0.0032, np.nan, np.nan, "reproduced"),
    "synapse_lowpass": (0.50, 0.48, 0.52, "differs"),
    "autocorr_time": (3.0, 2.99, 3.01, "reproduced"),
    "autocorr_spiking": (0.59, 0.56, 0.62, "reproduced"),
    "comsa_boolean_best": (0.993, np.nan, np.nan, "differs"),
    "comsa_mnist_test": (np.nan, np.nan, np.nan, "not_run"),
    "comsa_mnist_train": (0.99, np.nan, np.nan, "not_comparable"),
}


def changed(excused=False, **edits):
    old, new = (
        pd.DataFrame(
            [(k, *v) for k, v in rows.items()],
            columns=["id", "measured", "ci_low", "ci_high", "verdict"],
        )
        for rows in (ROWS, {k: v for k, v in {**ROWS, **edits}.items() if v})
    )
    return list(baseline.changes(old, new, excused=excused).id)


def test_sampling_error_rounding_timings_and_known_differences_pass():
    assert not changed(
        delay_nrmse=(0.053, 0.051, 0.055, "reproduced"),
        pade_error_q21=(0.0032 + 1e-12, np.nan, np.nan, "reproduced"),
        autocorr_time=(9.0, 8.9, 9.1, "reproduced"),
    )


def test_a_flip_of_a_borderline_or_timed_verdict_is_reported_but_passes():
    flips = {
        "autocorr_spiking": (0.61, 0.58, 0.64, "differs"),
        "autocorr_time": (1.0, 0.9, 1.1, "differs"),
        "comsa_boolean_best": (1.0, np.nan, np.nan, "reproduced"),
    }
    assert not changed(**flips)
    assert changed(excused=True, **flips) == list(flips)


def test_a_claim_that_a_failed_job_lost_is_not_excused():
    old = pd.DataFrame(
        [["comsa_mnist_test", 0.9, np.nan, np.nan, 1, "", "not_comparable"]],
        columns=baseline.COLUMNS,
    )
    new = old.assign(measured=np.nan, verdict="not_run")
    assert baseline.changes(old, new).empty
    assert len(baseline.changes(old, new, lost=["comsa_mnist_test"])) == 1


def test_either_run_may_lack_mnist():
    assert not changed(
        comsa_mnist_test=ROWS["comsa_mnist_train"], comsa_mnist_train=ROWS["comsa_mnist_test"]
    )


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("delay_nrmse", (0.060, 0.058, 0.062, "reproduced")),
        ("pade_error_q21", (0.0034, np.nan, np.nan, "reproduced")),
        ("synapse_lowpass", (0.30, 0.28, 0.32, "differs")),
        ("autocorr_time", (3.0, 2.9, 3.1, "not_comparable")),
        ("autocorr_spiking", (0.9, 0.87, 0.93, "differs")),
        ("delay_nrmse", None),
        ("delay_nrmse", (np.nan, np.nan, np.nan, "not_run")),
        ("comsa_boolean_best", (0.9, np.nan, np.nan, "differs")),
        ("comsa_mnist_train", (0.9, np.nan, np.nan, "not_comparable")),
    ],
)
def test_a_moved_value_a_new_verdict_or_a_lost_claim_fails(name, row):
    assert changed(**{name: row}) == [name]


def test_only_a_decided_claim_or_finding_replaces_another():
    old = pd.DataFrame({"id": list("abc"), "verdict": "reproduced"})
    new = pd.DataFrame(
        {"id": list("cbad"), "verdict": ["differs", "not_comparable", "not_run", ""]}
    )
    assert list(record.updated(old, new).verdict) == ["reproduced", "reproduced", "differs"]
    old = pd.DataFrame({"number": [1, 2], "status": ["confirmed", "open"]})
    new = old.assign(status=["open", "refuted"])
    assert list(record.updated(old, new).status) == ["confirmed", "refuted"]


def test_a_nightly_run_without_mnist_can_be_accepted(copy_project):
    project = copy_project("comsa_mnist")
    (project.root / "docs").mkdir()
    project.run("--directory", "nightly", "--config", f"mnist_dir={project.root}/data/mnist")
    status, output = project.call("accept", "--directory", "nightly")
    assert status == 0, output

    # A baseline that had MNIST has more series, and their absence alone fails nothing.
    line = {"figure": "comsa_mnist", "panel": 1, "title": "", "name": "test", "kind": "line"}
    project.append("data/baseline/plotted.jsonl", json.dumps(line) + "\n")
    assert project.call("compare", "--directory", "nightly")[0] == 1
    made_with = project.root / "data/baseline/made_with.json"
    made_with.write_text(made_with.read_text().replace('found": "none"', 'found": "images"'))
    status, output = project.call("compare", "--directory", "nightly")
    assert status == 0, output
    assert "lacks MNIST or the released networks: `comsa_mnist`" in output

    (project.root / "nightly/figures/standard/comsa_mnist.png").unlink()
    assert "comsa_mnist is missing" in project.call("accept", "--directory", "nightly")[1]


def test_another_seed_is_recorded_from_a_whole_run_and_kept_while_seed_0_holds(copy_project):
    project = copy_project("pade_error")
    (project.root / "docs").mkdir()
    seeded = ("--config", "seed=1", "variant=seed1")

    def recorded():
        status, output = project.call("accept")
        assert status == 0, output
        return pd.read_csv(project.root / "data/baseline/claims_by_seed.csv").groupby("seed")

    (project.root / "data/baseline/claims_by_seed.csv").unlink(missing_ok=True)
    project.run()
    project.run("pade_error", *seeded)
    assert list(recorded().groups) == [0]
    project.run("claims", "controls", *seeded)
    assert recorded().control_counts.any().to_dict() == {0: False, 1: True}
    assert "| Not run |" in (project.root / "docs/reproduction.md").read_text()

    shutil.rmtree(project.root / "results/standard-seed1")
    claims = project.root / "data/baseline/claims.csv"
    old = pd.read_csv(claims)
    factors = np.where(old.id == "pade_error_q21", 2, 1.0001)  # a change, and rounding
    old.assign(measured=old.measured * factors).to_csv(claims, index=False)
    by_seed = recorded().id.agg(set)
    assert by_seed[0] - by_seed[1] == {"pade_error_q21"}


def test_the_check_catches_a_broken_discrete_mapping(copy_project):
    project = copy_project("time_cells")
    project.append("config/standard.yaml", "\ntime_cells: {trials: 8}\n")
    (project.root / "docs").mkdir()
    project.run()
    assert project.call("accept")[0] == 0
    assert "time_cells_slope" in (project.root / "docs/reproduction.md").read_text()
    assert project.call("compare")[0] == 0

    mapping = project.root / "src/spikedyn/synapses/mapping.py"
    mapping.write_text(
        mapping.read_text().replace(
            "cont2discrete(f, dt)", "cont2discrete(f, dt * (1 + (f is sys)))"
        )
    )
    assert "other settings or code" in project.call("accept")[1]
    project.run("claims")
    status, output = project.call("compare")
    assert status == 1
    assert "time_cells_" in output
