import hashlib
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import spikedyn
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


def test_no_single_bit_of_a_file_can_change_unseen(tmp_path):
    path = tmp_path / "trials.parquet"
    store.write(path, TABLE.slice(0, 3), {"seed": 0})
    assert not store.is_damaged(path)
    whole = path.read_bytes()
    version = whole.index(b'"format_version": 2') + 18
    flips = [(i, i % 8) for i in range(len(whole))] + [(version, bit) for bit in range(8)]
    for i, bit in flips:
        path.write_bytes(whole[:i] + bytes([whole[i] ^ 1 << bit]) + whole[i + 1 :])
        assert store.is_damaged(path), (i, bit)


def test_any_reader_opens_a_result_and_can_check_it_as_documented(tmp_path):
    path = tmp_path / "trials.parquet"
    store.write(path, TABLE, {"note": "spikedyn.sha256"})
    assert pq.read_table(path).equals(TABLE)
    checksum = pq.read_metadata(path).metadata[b"spikedyn.sha256"]
    blanked = path.read_bytes().replace(checksum, b"0" * 64)
    assert hashlib.sha256(blanked).hexdigest() == checksum.decode()
    added = {"spikedyn_version": spikedyn.__version__, "format_version": 2}
    assert store.read(path) == (TABLE, {"note": "spikedyn.sha256", **added})


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def fail():
        with atomic(tmp_path / "file") as temporary:
            temporary.write_text("half")
            raise OSError("disk full")

    (tmp_path / "file").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        fail()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
