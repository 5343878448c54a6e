import re
from pathlib import Path

import nengo
import pytest

import spikedyn
from spikedyn.kit import MissingError
from spikedyn.pipeline import cli, config
from spikedyn.pipeline.cli import doctor, run

pytestmark = pytest.mark.xdist_group("workflow")


def test_load(finished):
    trials = spikedyn.load("toy", directory=finished.root)
    assert (len(trials), trials.attrs["parameters"]["trials"]) == (6, 3)
    assert "error" in spikedyn.load("pade_error", directory=finished.root)
    assert spikedyn.load("toy", "total", directory=finished.root).value.item() == trials.value.sum()
    with pytest.raises(MissingError, match="name one of first, total, trials"):
        spikedyn.load("toy", "totals", directory=finished.root)
    with pytest.raises(MissingError, match="there are results of pade_error, toy"):
        spikedyn.load("tyo", directory=finished.root)


def test_list_follows_the_cache(project):
    project.append("src/spikedyn/toy_inner.py", "SCALE = 2\n")
    (project.root / "data/baseline").mkdir()
    project.append("data/baseline/costs.csv", "step,seconds\ntoy_draw,600\n")
    twice_as_slow = "from spikedyn.pipeline.jobs import speed; speed.slowness = lambda *_: 2"
    output = project.call("list", first=twice_as_slow)[1]
    assert re.search(r"fig_6_8 +pade_error +drawn", output)
    assert re.search(r"toy_table +toy +to compute +20 min", output)


def test_doctor(finished):
    status, output = finished.call("doctor")
    assert status == 0
    assert re.search(rf"nengo +{nengo.__version__}", output)
    assert re.search(r"^loihi +(yes|no): ", output, re.M)


@pytest.mark.parametrize(("package", "status"), [("scikit-learn", 0), ("hyperopt", 1)])
def test_doctor_misses_only_what_the_pipeline_needs(package, status, monkeypatch):
    monkeypatch.setattr(doctor.keys, "version", lambda name: "absent" if name == package else "1")
    assert doctor.main() == status


def test_claims_judges_what_is_stored(finished):
    row = r" 0\.003 +0\.003229 .* reproduced.*\n *pade_error_q21"
    assert re.search(row, finished.call("claims")[1])
    status, output = finished.call("claims", "--scale", "full")
    assert status == 1
    assert "no results" in output


def test_clean_frees_only_what_no_result_uses(project):
    def folders():
        return {path.relative_to(project.root) for path in project.root.glob("results/.c*/toy/*")}

    default = folders()
    total = "results/standard-kept/toy/total.parquet"
    project.run(total, "--config", "variant=kept", "seed=2")
    kept = folders()  # with the shards of `draw`, which only feed that table
    assert len(kept - default) == 2
    checkpoints = spikedyn.load("toy", "total", directory=project.root).attrs["uses"][0]
    for name in (checkpoints, "results/.checkpoints/toy/total.0", "results/.cache/toy/draw.0"):
        (project.root / name).mkdir(parents=True)
        (project.root / name / "state").write_bytes(bytes(250_000))
    everything = folders()
    assert "Add --delete to free 0.50 MB in 2 folders" in project.call("clean")[1]
    assert folders() == everything
    assert project.call("clean", "--delete")[0] == 0
    assert folders() == kept | {Path(checkpoints)}


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--version"], f"spikedyn {spikedyn.__version__}\n"),
        (["run", "--help"], "scale=standard"),
        (["rnu"], "did you mean `spikedyn run`?"),
        (["fig_6_1"], "did you mean `spikedyn run fig_6_1`?"),
    ],
)
def test_the_command_explains_itself(words, said, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["spikedyn", *words])
    with pytest.raises(SystemExit) as stop:
        cli.main()
    assert said in f"{capsys.readouterr().out}{stop.value.code}"


def test_the_help_explains_every_setting():
    assert set(run._MEANINGS) == set(config.Settings.model_fields)
