"""A figure's files: their size, their look and what they say about their origin."""

import json
import re

import matplotlib
import pytest
from PIL import Image

import spikedyn
from spikedyn.kit import ConfigError, panels
from spikedyn.pipeline import config
from spikedyn.pipeline.jobs import pages, theme

LABELS = pages.Labels("A caption.", "Reduced or altered run, not as published. " * 2, "its maker")


def plot(columns=1):
    figure, grid = panels(1, columns, squeeze=False)
    for axes in grid.flat:
        axes.plot([0, 1], [0, 1], label="a line")
        axes.set(title="A rather long title", xlabel="Time (s)", ylabel="Output")
    figure.legend(loc="outside lower center", ncols=columns)
    return figure


def publish(folder, sheet="", columns=1, formats=("png",)):
    if sheet:
        (folder / "sheet.mplstyle").write_text(sheet)
        sheet = str(folder / "sheet.mplstyle")
    with theme.theme(sheet):
        figure = plot(columns)
    pages.publish(figure, lambda: plot(columns), folder / "f", LABELS, sheet, formats)
    return Image.open(folder / "f.png").copy()


@pytest.mark.parametrize(("columns", "shrinks"), [(1, False), (3, True)])
def test_a_sheets_figure_size_is_that_of_the_files(tmp_path, caplog, columns, shrinks):
    sheet = "figure.figsize: 3, 2.5\nsavefig.dpi: 100\nfigure.constrained_layout.use: False"
    image = publish(tmp_path, sheet, columns, ("png", "pdf", "svg"))
    assert image.size == (300, 250)
    assert re.search(rb"MediaBox \[ 0 0 216 180 \]", (tmp_path / "f.pdf").read_bytes())
    assert 'width="216pt" height="180pt"' in (tmp_path / "f.svg").read_text()
    for edge in ((0, 0, 1, 250), (299, 0, 300, 250), (0, 0, 300, 1), (0, 249, 300, 250)):
        assert image.convert("L").crop(edge).getextrema() == (255, 255)  # nothing is cut off
    assert ("its text is reduced" in caplog.text) == shrinks
    assert "still crowded" not in caplog.text


def test_a_matplotlibrc_changes_no_figure(tmp_path):
    plain = publish(tmp_path).tobytes()
    with matplotlib.rc_context({"lines.marker": "x", "font.weight": "bold", "axes.xmargin": 0.4}):
        assert publish(tmp_path).tobytes() == plain


def test_a_sheets_font_reaches_all_text(tmp_path, caplog):
    (sheet := tmp_path / "s.mplstyle").write_text("font.size: 19.2\nfont.sans-serif: cmss10\n")
    with theme.theme(str(sheet)):
        assert plot().axes[0].xaxis.label.get_fontsize() == pytest.approx(19.2)
        assert theme.font() == "cmss10.ttf"
    sheet.write_text("font.family: No Such Font\n")
    with theme.theme(str(sheet)):
        assert theme.font() == "DejaVuSans.ttf"
    assert "No Such Font) is not installed" in caplog.text


@pytest.mark.parametrize("line", ["figure.figsize: wide", "figure.figsize: 0, 3"])
def test_a_faulty_sheet_is_refused(tmp_path, line):
    (tmp_path / "s.mplstyle").write_text(line)
    with pytest.raises(ConfigError, match=r"^figure_style: "):
        config.load({"figure_style": str(tmp_path / "s.mplstyle")})


@pytest.mark.xdist_group("workflow")
def test_every_file_says_what_made_it(finished):
    folder, maker = finished.root / "figures/standard", f"spikedyn {spikedyn.__version__}"
    trials = spikedyn.load("toy", directory=finished.root)
    assert trials.attrs["spikedyn_version"] == spikedyn.__version__
    assert maker in Image.open(folder / "fig_6_8.png").info["Software"]
    for name in ("fig_6_8.pdf", "fig_6_8.svg", "toy_table.md"):
        content = (folder / name).read_bytes()
        assert maker.encode() in content
        assert b"scale standard, seed 0" in content
    about = json.loads((folder / ".about/fig_6_8.json").read_text())
    assert (about["csv"], about["spikedyn_version"]) == (["fig_6_8.csv"], spikedyn.__version__)
    assert about["tables"]["pade_error/errors"]["parameters"]["points"] == 601
