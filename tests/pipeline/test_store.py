from pathlib import Path

import pyarrow as pa
import pytest

from spikedyn.kit import StoreError
from spikedyn.pipeline import store
from spikedyn.utils.files import atomic

TABLE = pa.table({"x": [float(i) for i in range(1000)]})


def test_a_result_of_format_1_opens_whole():
    rows, metadata = store.read(Path(__file__).with_name("format_1.parquet"))
    assert rows.column_names == [
        "order",
        "trial",
        "seed",
        "backend",
        "frequency_times_theta",
        "error",
    ]
    assert rows.num_rows == 4 * 61
    assert (metadata["format_version"], metadata["parameters"]["orders"]) == (1, [3, 9, 21])


def test_a_newer_format_is_refused_by_name(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("spikedyn.pipeline.store.parquet.FORMAT_VERSION", 99)
        store.write(tmp_path / "new.parquet", TABLE, {})
    with pytest.raises(StoreError, match=r"new\.parquet: format version 99"):
        store.read(tmp_path / "new.parquet")


@pytest.mark.parametrize(
    "damage", [lambda b: b[:-20], lambda b: b[:500] + b"oops" + b[504:], lambda b: b""]
)
def test_a_damaged_file_is_named(tmp_path, damage):
    path = tmp_path / "trials.parquet"
    store.write(path, TABLE, {})
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(StoreError, match=r"trials\.parquet: damaged"):
        store.read(path)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def fail():
        with atomic(tmp_path / "file") as temporary:
            temporary.write_text("half")
            raise OSError("disk full")

    (tmp_path / "file").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        fail()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
