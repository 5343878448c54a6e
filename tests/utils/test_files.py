import json

import numpy as np
import pytest

from spikedyn.utils.files import arrays, recall, sealed


def test_a_sealed_file_is_recalled(tmp_path):
    with sealed(tmp_path / "new/state.npz") as file:
        np.savez(file, x=[1.0, 2.0])
    assert recall(tmp_path / "new/state.npz", arrays)["x"].tolist() == [1, 2]


def test_an_absent_file_is_passed_over_in_silence(tmp_path, caplog):
    assert recall(tmp_path / "state.json", json.load) is None
    assert not caplog.text


def test_no_flipped_bit_or_truncation_changes_what_is_recalled(tmp_path, caplog):
    path = tmp_path / "state.json"
    with sealed(path) as file:
        file.write(b"[1, 2]")
    whole = path.read_bytes()
    flipped = [
        whole[:i] + bytes([whole[i] ^ 1 << bit]) + whole[i + 1 :]
        for i in range(len(whole))
        for bit in range(8)
    ]
    for content in flipped + [whole[:n] for n in range(len(whole))]:
        caplog.clear()
        path.write_bytes(content)
        found = recall(path, json.load)
        assert found == [1, 2] or (found is None and f"{path}: damaged" in caplog.text)


def test_a_file_without_a_checksum_is_recalled_only_if_sound(tmp_path, caplog):
    path = tmp_path / "state.npz"
    np.savez(path, x=[3])
    assert recall(path, arrays)["x"] == 3
    path.write_bytes(path.read_bytes()[:-30])
    assert recall(path, arrays) is None
    assert f"{path}: damaged" in caplog.text


def test_a_failed_write_keeps_the_earlier_file(tmp_path):
    path = tmp_path / "state.json"
    with sealed(path) as file:
        file.write(b"1")
    with pytest.raises(TypeError), sealed(path) as file:
        file.write("not bytes")
    assert recall(path, json.load) == 1
