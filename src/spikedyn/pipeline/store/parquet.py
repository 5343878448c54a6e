"""Parquet files that carry their own provenance. docs/reference/results.md describes the format."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from spikedyn._version import __version__
from spikedyn.kit import DamagedError, MissingError, StoreError
from spikedyn.utils.files import atomic

FORMAT_VERSION = 2
_FIELD = b"spikedyn"
_CHECKSUM = b"spikedyn.sha256"
_BLANK = b"0" * 64
_LABEL = _CHECKSUM + b"\x18\x40"  # as the footer has it: the key, then "a string of 64 bytes"


def write(path: str | Path, table: pa.Table, metadata: Mapping[str, Any]) -> None:
    """Store a table, whole or not at all. A table that is copied keeps its maker's version."""
    fields = {"spikedyn_version": __version__, **metadata}
    fields.pop("format_version", None)  # `_verify` expects it last
    record = json.dumps({**fields, "format_version": FORMAT_VERSION})
    table = table.replace_schema_metadata({_FIELD: record})
    sink = pa.BufferOutputStream()
    with pq.ParquetWriter(sink, table.schema, compression="zstd", write_page_checksum=True) as file:
        file.write_table(table)
        file.add_key_value_metadata({_CHECKSUM: _BLANK})
    content = bytearray(sink.getvalue())
    content[_place_of_checksum(content)] = _checksum(content)
    with atomic(path) as temporary:
        temporary.write_bytes(content)


def read(path: str | Path) -> tuple[pa.Table, dict[str, Any]]:
    """A stored table and its metadata. A damaged or too new file raises a `StoreError`."""
    try:
        content = Path(path).read_bytes()
        with pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True) as file:
            metadata = json.loads((file.metadata.metadata or {})[_FIELD])
            _verify(path, content, metadata["format_version"])
            return file.read(use_threads=False).replace_schema_metadata(), metadata
    except FileNotFoundError:
        raise MissingError(f"{path}: no such result; run the pipeline to compute it") from None
    except PermissionError:
        raise StoreError(f"{path}: permission denied") from None
    except (OSError, KeyError, TypeError, ValueError, pa.ArrowException) as error:
        raise DamagedError(
            f"{path}: damaged, or not a spikedyn result ({error}); the next run recomputes it"
        ) from None


def is_damaged(path: str | Path) -> bool:
    """Whether a file exists and cannot be `read`. If its checksum holds, it is not parsed."""
    try:
        if not _is_intact(Path(path).read_bytes()):
            read(path)
    except FileNotFoundError:
        return False
    except DamagedError:
        return True
    return False


def _verify(path: str | Path, content: bytes, version: int) -> None:
    if version > FORMAT_VERSION:
        # A flipped bit in the version number is damage, and not a later release's format.
        field = b'"format_version": %d}'
        if not _is_intact(content.replace(field % version, field % FORMAT_VERSION)):
            raise StoreError(
                f"{path}: format version {version} is newer than {FORMAT_VERSION}, "
                "the latest that this release reads; upgrade spikedyn"
            )
    # Format 1 has no checksum of the whole file, only of each data page.
    if (version != 1 or _LABEL in content) and not _is_intact(content):
        raise ValueError("wrong checksum")


def _place_of_checksum(content: bytes | bytearray) -> slice:
    start = content.rfind(_LABEL) + len(_LABEL)
    return slice(start, start + len(_BLANK))


def _checksum(content: bytes | bytearray) -> bytes:
    """The SHA-256 of the whole file, with zeros in the checksum's own place."""
    place, view = _place_of_checksum(content), memoryview(content)
    total = hashlib.sha256()
    for part in (view[: place.start], _BLANK, view[place.stop :]):
        total.update(part)
    return total.hexdigest().encode()


def _is_intact(content: bytes) -> bool:
    return content[_place_of_checksum(content)] == _checksum(content)


def concatenate(tables: list[pa.Table]) -> pa.Table:
    """Stack tables. A column is null in the rows of the tables that lack it."""
    return pa.concat_tables(tables, promote_options="permissive")


def join(paths: list[str]) -> tuple[pa.Table, dict[str, Any]]:
    """The shards of a table as one, with their times summed."""
    shards = [read(path) for path in paths]
    seconds = sum(metadata["wall_seconds"] for _, metadata in shards)
    return concatenate([rows for rows, _ in shards]), {**shards[0][1], "wall_seconds": seconds}
