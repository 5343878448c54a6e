import pytest

from spikedyn.datasets.userfile import read_series


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file; the target is the column x unless it is given."""

    def reader(content, target="x", *inputs, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, target, inputs, **options)

    return reader
