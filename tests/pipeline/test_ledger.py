"""Copies replace and delete only what was written as a copy."""

import pytest

from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs.report import _copy_originals
from spikedyn.pipeline.report.ledger import mirror


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def test_only_our_own_unchanged_files_are_deleted(tmp_path):
    (tmp_path / "same").write_bytes(b"1")
    mirror(tmp_path, {"same": b"1", "edited": b"2", "stale": b"3", "kept": b"4"})
    (tmp_path / "edited").write_bytes(b"mine")
    (tmp_path / "theirs").write_bytes(b"5")
    mirror(tmp_path, {"kept": b"6"})
    assert contents(tmp_path) == {"same": b"1", "edited": b"mine", "theirs": b"5", "kept": b"6"}


def test_a_users_file_in_the_way_stops_every_change(tmp_path):
    mirror(tmp_path, {"a": b"1", "stale": b"2"})
    (tmp_path / "b").write_bytes(b"mine")
    with pytest.raises(PipelineError, match="b: would be replaced"):
        mirror(tmp_path, {"a": b"3", "b": b"4"})
    assert contents(tmp_path) == {"a": b"1", "stale": b"2", "b": b"mine"}


@pytest.mark.parametrize("given", ["", ".originals", ".originals/scans", "elsewhere"])
def test_the_report_deletes_none_of_a_users_originals(tmp_path, given):
    homes = [tmp_path / name for name in (".originals", ".originals/scans", "elsewhere")]
    for home in homes:
        home.mkdir()
        (home / "fig_6_8.png").write_text(home.name)
    for _ in range(2):
        shown = _copy_originals(given and str(tmp_path / given), ["fig_6_8"], tmp_path)
    assert all((home / "fig_6_8.png").read_text() == home.name for home in homes)
    assert [(tmp_path / path).read_text() for path in shown.values()] == given.split("/")[
        -1
    ].split()
