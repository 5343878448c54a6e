"""What Snakemake reruns, and what it writes."""

import shutil
import sys

import pandas as pd
import pytest

from spikedyn.pipeline import store
from spikedyn.utils.paths import ROOT

pytestmark = pytest.mark.xdist_group("workflow")
TOY = "results/standard/toy/total.parquet"


def test_a_second_run_does_nothing_with_touched_sources_and_a_moved_interpreter(project):
    for path in (*project.root.glob("src/**/*.py"), *project.root.glob("config/*")):
        path.touch()
    (project.root / "moved").symlink_to(sys.prefix)
    status, output = project.call("run", python=project.root / "moved/bin/python3")
    assert status == 0
    assert "Nothing to be done.\nClaims:\n" in output


@pytest.mark.parametrize(("target", "printed"), [("scorecard", True), ("fig_6_8", False)])
def test_snakemake_ends_with_the_scorecard_if_it_is_a_target(project, target, printed):
    status, output = project.call(target, "--cores", "1", program="snakemake.cli")
    assert (status, "Nothing to be done" in output) == (0, True)
    text = (project.root / "results/standard/scorecard.txt").read_text()
    assert output.endswith(text) == printed


def test_editing_a_plot_reruns_no_simulation(project):
    project.append("src/spikedyn/experiments/chapter_6/pade_error/plot.py", "# restyled\n")
    assert project.run("--dry-run") == {"fig_6_8", "report"}
    project.append("src/spikedyn/kit/style.py", "# restyled\n")
    assert project.run("--dry-run") == {"fig_6_8", "toy_table", "report"}


def test_editing_an_indirect_import_reruns_just_its_dependants(project):
    before = project.read(TOY).value.item()
    project.append("src/spikedyn/toy_inner.py", "SCALE = 2\n")
    shutil.rmtree(project.root / ".snakemake")  # the keys must not need Snakemake's records
    ran = project.run(TOY, "toy_table", "fig_6_8")
    assert ran == {"toy_table"} | {
        f"{a}_toy_{b}" for a in ("simulate", "gather") for b in ("draw", "total")
    }
    assert project.read(TOY).value.item() == pytest.approx(2 * before)


def test_values_depend_on_the_seed_but_not_on_cores_or_sharding(project):
    path = "results/standard/toy/trials.parquet"
    project.run(path, "--directory", "elsewhere", "--config", "toy={shard_size: 6}", cores=1)
    pd.testing.assert_frame_equal(project.read(f"elsewhere/{path}"), project.read(path))
    assert project.read(path).value.is_unique
    project.run(path, "--directory", "elsewhere", "--config", "toy={shard_size: 6}", "seed=1")
    assert not set(project.read(f"elsewhere/{path}").value) & set(project.read(path).value)


def test_a_step_is_not_rerun_for_a_parameter_that_it_ignores_nor_for_going_back(project):
    before = project.read(TOY).value.item()
    assert "simulate_toy_draw" not in project.run(TOY, "--config", "toy={offset: 1e1}")
    assert project.read(TOY).value.item() == pytest.approx(before + 10)
    assert not any(rule.startswith("simulate") for rule in project.run(TOY))
    assert project.read(TOY).value.item() == before


def test_a_failed_job_says_why_and_keeps_its_finished_trials(project):
    (project.root / "calls").unlink()
    (project.root / "fail-b1").touch()
    arguments = "toy_table", "--config", "toy={trials: 2, shard_size: 4}"
    status, output = project.call("run", *arguments)
    assert (status, output.count("the board fell over"), "Error in rule" in output) == (1, 1, False)
    assert "Failed: simulate_toy_draw (logs/standard/simulate_toy_draw/0.log)." in output
    (project.root / "fail-b1").unlink()
    project.run(*arguments)
    assert (project.root / "calls").read_text().split() == ["a0", "a1", "b0", "b1"]
    table = (project.root / "figures/standard/toy_table.md").read_text()
    assert all(label in table for label in ("Loihi emulator", "Reduced", "trials=2"))


def test_a_bad_setting_stops_with_one_line(project):
    status, output = project.call("run", "--config", "toy={trails: 2}")
    assert status == 1
    assert output.splitlines() == ['error: toy.trails: unknown key; did you mean "trials"?']


def test_config_text_stays_text_in_the_report(project):
    project.run("report", "--config", "mnist_dir=<script>x</script>")
    page = (project.root / "figures/standard/index.html").read_text()
    assert "&lt;script&gt;x" in page
    assert "<script" not in page
    assert "//" not in page  # nothing to fetch
    assert all(
        part in page for part in ('src="fig_6_8.png"', "pade_error/plot.py", "pade_error_q21")
    )


def test_a_refused_command_writes_nothing(project):
    for program, words in {"spikedyn.pipeline.cli": ["run", "xyzzy"], "snakemake.cli": []}.items():
        assert project.call(*words, "--config", "variant=new", program=program)[0] == 1
    assert not (project.root / "results/standard-new").exists()


def test_absent_boards_are_named_only_for_a_target_that_could_use_one(project):
    said = [project.call("run", target)[1] for target in ("fig_6_8", "toy_table")]
    assert [output.count("hardware: no ") for output in said] == [0, 2]


def test_snakemakes_own_report(project):
    project.run("--report", "report.html")
    assert "Figure 6.8" in (project.root / "report.html").read_text()


def test_outputs_have_the_documented_form(finished):
    rows, metadata = store.read(finished.root / "results/standard/toy/first.parquet")
    assert rows.column_names == ["kind", "trial", "seed", "backend", "t"]
    assert (rows.num_rows, str(rows["t"].type)) == (3, "float")
    assert metadata["parameters"] == {"trials": 3, "shard_size": 3, "offset": 0}
    assert (metadata["format_version"], metadata["seed"], metadata["backend"]) == (
        2,
        0,
        "loihi_emulator",
    )
    assert {"cache_key", "packages", "git_commit", "wall_seconds"} < set(metadata)
    curves = pd.read_csv(finished.root / "figures/standard/fig_6_8.csv")
    assert list(curves) == ["series", "x", "y", "y_low", "y_high"]
    claims = finished.read("results/standard/claims.parquet").set_index("id")
    assert list(claims.index) == list(pd.read_csv(ROOT / "data/published/claims.csv").id)
    assert (claims.verdict["pade_error_q21"], claims.verdict["delay_nrmse"]) == (
        "reproduced",
        "not_run",
    )
