import re

import nengo
import pytest

import spikedyn
from spikedyn.kit import MissingError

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
    output = project.call("list")[1]
    assert re.search(r"fig_6_8 +pade_error +drawn", output)
    assert re.search(r"toy_table +toy +to compute +10 min", output)


def test_doctor(finished):
    status, output = finished.call("doctor")
    assert status == 0
    assert re.search(rf"nengo +{nengo.__version__}", output)
    assert re.search(r"^loihi +(yes|no): ", output, re.M)


def test_claims_judges_what_is_stored(finished):
    assert re.search(r"pade_error_q21 +0\.003 +0\.003229 .* reproduced", finished.call("claims")[1])
    status, output = finished.call("claims", "--scale", "full")
    assert status == 1
    assert "no results" in output
