"""A failed job leaves the claims and the report of all the rest."""

import pyarrow as pa

import spikedyn
from spikedyn.pipeline import store
from spikedyn.pipeline.jobs import scorecard
from spikedyn.pipeline.verdicts import record

PADE = "src/spikedyn/experiments/chapter_6/pade_error"
KILL = "\nimport os\nos.kill(os.getpid(), 9)\n"


def outcome(project):
    claims = spikedyn.load("claims", directory=project.root)
    page = (project.root / "figures/standard/index.html").read_text()
    return claims.set_index("id").loc["pade_error_q21"], claims.attrs, page


def test_a_killed_experiment_leaves_the_rest_and_a_rerun_completes_it(project):
    source = project.root / PADE / "simulate.py"
    intact = source.read_text()
    project.append(f"{PADE}/simulate.py", KILL)
    status, output = project.call("run")
    assert status == 1
    assert output.endswith("All that did finish is in figures/standard/index.html\n")
    claim, about, page = outcome(project)
    log = "logs/standard/simulate_pade_error_sweep/0.log"
    assert (claim.verdict, log in claim.note) == ("not_run", True)
    assert [job["log"] for job in about["failed"]] == [log]
    assert all(part in page for part in (log, "killed by SIGKILL", '<figure id="toy_table">'))
    # The earlier run's figure is still in the folder, but is not this run's.
    assert "Not drawn: Figure 6.8." in page
    assert "fig_6_8.png" not in page

    source.write_text(intact)
    status, output = project.call("run")
    claim, about, page = outcome(project)
    assert (status, claim.verdict, "failed" in about) == (0, "reproduced", False)
    assert "a copy is kept" not in output
    assert "fig_6_8.png" in page
    assert "Incomplete" not in page


def test_under_snakemake_a_failed_plot_or_claim_costs_only_itself(project):
    project.append(f"{PADE}/claims.py", "\npade_error_q21 = lambda results: 1 / 0\n")
    project.append("src/spikedyn/experiments/toy/plot.py", "\nraise ValueError('no ink')\n")
    status, output = project.call("--cores", "2", program="snakemake.cli")
    assert status == 1
    assert "jobs, about " in output
    claim, about, page = outcome(project)
    assert (claim.verdict, "ZeroDivisionError" in claim.note) == ("not_run", True)
    assert about["lost"] == {"claims": ["pade_error_q21"], "findings": []}
    assert {job["rule"] for job in about["failed"]} == {"claims", "toy_table"}
    assert all(part in page for part in ("no ink", "Not drawn: toy_table.", "fig_6_8.png"))


def test_no_recorded_verdict_takes_the_place_of_a_lost_one(tmp_path):
    claims, findings = record.read("claims"), record.read("findings")
    recorded = record.read("claims_full").query("verdict in @record.DECIDED").id
    lost, kept = recorded.iloc[0], recorded.iloc[1]
    spec = {name: tmp_path / f"{name}.parquet" for name in ("claims", "findings")}
    tables = {
        "claims": claims.assign(verdict="not_run"),
        "findings": findings.assign(status="open"),
    }
    about = {"lost": {"claims": [lost], "findings": findings.number.tolist()}}
    for name, rows in tables.items():
        store.write(spec[name], pa.Table.from_pandas(rows, preserve_index=False), about)
    evidence = scorecard.evidence(spec | {"scores": "", "scale": "standard"})
    used = evidence.claims.set_index("id").recorded
    assert (used[lost], used[kept]) == ("", "full")
    assert set(evidence.findings.status) == {"open"}
