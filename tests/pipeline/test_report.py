from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from matplotlib import rcParams
from PIL import Image

from spikedyn.pipeline.jobs import draw
from spikedyn.pipeline.report.claims import chart, overview
from spikedyn.pipeline.verdicts import findings, record, verdicts
from spikedyn.pipeline.verdicts.scorecard import Evidence


@pytest.mark.parametrize(("low", "high"), [(1, 2), (1, np.nan), (np.nan, 0.02), (3, 3), (0, 1e-9)])
@pytest.mark.parametrize("measured", [-5, 0, 0.01, 1.5, 3, 1e15, np.inf])
def test_a_value_is_drawn_in_its_band_just_when_it_is_accepted(low, high, measured):
    blank = dict.fromkeys(["published", "ci_low", "ci_high"], np.nan)
    at = chart(SimpleNamespace(accept_low=low, accept_high=high, measured=measured, **blank))
    accepted = not (measured < low or measured > high)
    assert (at["accept_low"] <= at["measured"] <= at["accept_high"]) == accepted


def test_a_control_counts_only_with_its_twin_and_sources_are_counted_apart():
    ids = ["delay_nrmse", "scaling_static", "scaling_spiking", "mayor_memory"]
    claims = verdicts({}).set_index("id").loc[ids].reset_index().assign(verdict="reproduced")
    controls = pd.DataFrame(
        {
            "id": ids,
            "measured": 1.2,
            "fails": [True, False, True, True],
            "twin_measured": 0.05,
            "twin_inside": [True, True, False, True],
            "broken": "Cut.",
            "weak": ["", "it stays", "the twin misses", ""],
            "arithmetic": "",
        }
    )
    evidence = Evidence.of_run(claims, findings({}), record.for_scale("smoke"))
    shown = overview(claims, controls, evidence)
    assert [row["reproduced"] for row in shown["counts"].values()] == [3, 1]
    assert list(shown["tallies"].values()) == [(1, 3, 0), (1, 1, 0)]
    assert shown["weak"] == ["scaling_static", "scaling_spiking"]
    assert (
        shown["claims"][0]["control"] == "Cut. The value is then 1.2, and 0.05 in the intact twin."
    )


def test_a_style_sheet_is_laid_over_ours(tmp_path):
    (tmp_path / "big.mplstyle").write_text("font.size: 20\n")
    with draw.theme(str(tmp_path / "big.mplstyle")):
        assert (rcParams["font.size"], rcParams["axes.spines.top"]) == (20, False)


@pytest.mark.xdist_group("workflow")
def test_a_variants_report_has_its_changes_the_published_run_and_the_originals(project):
    (project.root / "mine").mkdir()
    Image.new("RGB", (9, 9)).save(project.root / "mine/fig_6_8.png")
    before = (project.root / "figures/standard/fig_6_8.csv").read_bytes()
    project.run("--config", "variant=coarse", "pade_error={points: 61}", "originals=mine")
    assert (project.root / "figures/standard/fig_6_8.csv").read_bytes() == before
    page = (project.root / "figures/standard-coarse/index.html").read_text()
    assert "pade_error.points=61" in page
    assert "In the published run <b>0.003229 (reproduced)</b>" in page
    assert 'src=".originals/fig_6_8.png"' in page
    assert (project.root / "figures/standard-coarse/.originals/fig_6_8.png").exists()
