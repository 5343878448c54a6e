"""Faults are planted in an accepted copy of the project, and the page must name each."""

import json
import shutil
from importlib.metadata import version

import pytest

pytestmark = pytest.mark.xdist_group("nightly")

PLOT = "src/spikedyn/experiments/chapter_6/pade_error/plot.py"
PAGE = "figures/comparison/index.md"


@pytest.fixture(scope="module")
def accepted(copy_project):
    project = copy_project("pade_error")
    (project.root / "docs").mkdir()
    project.run(cores=1)
    status, output = project.call("accept")
    assert status == 0, output
    return project


@pytest.fixture
def project(accepted, tmp_path):
    return type(accepted)(shutil.copytree(accepted.root, tmp_path / "copy"))


def edit(project, name, old, new):
    path = project.root / name
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def compare(project):
    """The exit status, and the page with one space between words."""
    status, output = project.call("compare")
    assert (project.root / PAGE).exists(), output
    lines = (project.root / PAGE).read_text("utf-8").splitlines()
    return status, "\n".join(" ".join(line.split()) for line in lines)


def suspects(page):
    """The kind and name of each change that can reach a moved result, in the page's order."""
    section = page.partition("## What changed")[2].partition("\n## ")[0]
    return [row.split(" | ")[:2] for row in section.split("\n| ")[2:]]


def test_the_baseline_holds_no_path(accepted):
    for name in ("made_with.json", "plotted.jsonl"):
        text = (accepted.root / "data/baseline" / name).read_text("utf-8")
        assert "pade_error" in text or "fig_6_8" in text
        assert '"/' not in text


def test_a_changed_constant_in_the_library_is_named_first(project):
    edit(project, "src/spikedyn/synapses/pade.py", "2j * np.pi", "2.2j * np.pi")
    project.append("src/spikedyn/pipeline/jobs/pages.py", "# This reaches only the figure.\n")
    project.append(PLOT.replace("plot", "controls"), "# This reaches nothing that moved.\n")
    project.run("claims", "fig_6_8", cores=1)
    status, page = compare(project)
    assert status == 1
    assert suspects(page) == [
        ["code", "`spikedyn.synapses.pade`"],
        ["code", "`spikedyn.pipeline.jobs.pages`"],
    ]
    assert "pade_error.controls`" in page.partition("reach no result that moved")[2]
    assert "| 0.003229 |" in next(
        line for line in page.splitlines() if "| `pade_error_q21` |" in line
    )
    assert "| line q = 3 | moved: y near x =" in page
    old, new = (project.root / f"figures/comparison/fig_6_8.{age}.png" for age in ("old", "new"))
    assert f'src="{old.name}"' in page
    assert old.read_bytes() == (project.root / "docs/figures/fig_6_8.png").read_bytes()
    assert new.read_bytes() == (project.root / "figures/standard/fig_6_8.png").read_bytes()


def test_a_plot_that_drops_a_series_is_named_though_its_csv_is_whole(project):
    edit(project, PLOT, "        axes.plot(", "        order == 9 or axes.plot(")
    project.run("fig_6_8", cores=1)
    assert "q=9" in (project.root / "figures/standard/fig_6_8.csv").read_text()
    status, page = compare(project)
    assert status == 1
    assert suspects(page) == [["code", "`spikedyn.experiments.chapter_6.pade_error.plot`"]]
    assert "| line q = 9 | dropped |" in page
    assert page.count("| line ") == 1
    assert "Claims that moved" not in page


def test_a_changed_package_is_named_and_leads_once_it_moves_a_result(project):
    # Python finds this record before that of the real SciPy.
    project.append("src/scipy-99.0.dist-info/METADATA", "Name: scipy\nVersion: 99.0\n")
    project.run("claims", cores=1)
    status, page = compare(project)
    assert status == 0
    assert f"**Packages:** `scipy` (from `{version('scipy')}` to `99.0`)." in page

    edit(project, "data/baseline/claims.csv", ",0.00322", ",0.00282")
    status, page = compare(project)
    assert status == 1
    assert suspects(page) == [["packages", "`scipy`"]]


def test_a_changed_parameter_and_processor_are_named(project, monkeypatch):
    monkeypatch.setenv("MKL_CBWR", "COMPATIBLE")
    project.run("fig_6_8", "--config", "pade_error.highest=12", cores=1)
    status, page = compare(project)
    assert status == 1
    assert "| parameters | `pade_error.highest` | `15.0` | `12.0` | `fig_6_8` |" in page
    assert "| processor | `MKL_CBWR` | absent | `COMPATIBLE` |" in page


def test_a_run_that_failed_part_of_the_way_gets_its_page(project):
    edit(project, "src/spikedyn/synapses/pade.py", "/ norm, ", "/ 0, ")
    for folder in ("results", "figures", "logs"):
        shutil.rmtree(project.root / folder)
    assert project.call("run", "--keep-going", "--cores", "1")[0] == 1
    status, page = compare(project)
    assert status == 1
    assert "simulate_pade_error_sweep/0.log` | ZeroDivisionError" in page
    assert suspects(page) == [["code", "`spikedyn.synapses.pade`"]]


def test_an_empty_panel_fails_without_a_record_and_is_not_accepted(project):
    (project.root / "data/baseline/plotted.jsonl").unlink()
    edit(project, PLOT, "    return Drawing", "    axes.set_ylim(-2, -1)\n    return Drawing")
    project.run("fig_6_8", cores=1)
    status, page = compare(project)
    assert status == 1
    assert "| empty |" in page
    assert "panel 1 of fig_6_8 is empty" in project.call("accept")[1]


def test_a_failed_download_is_reported_and_passes(project, tmp_path):
    spec = {"url": (tmp_path / "nowhere").as_uri(), "folder": "data/mnist", "checksums": {}}
    project.append("spec.json", json.dumps(spec))
    job = "import runpy; runpy.run_module('spikedyn.pipeline.jobs', run_name='__main__')"
    words = "download", "spec.json", "--log", "logs/download_mnist.log"
    assert project.call(*words, first=job)[0] == 1
    status, page = compare(project)
    assert status == 0
    assert "**MNIST could not be downloaded**" in page
    assert "nowhere/train-images" in page
    assert "the processor and the data are those of the baseline" in page
