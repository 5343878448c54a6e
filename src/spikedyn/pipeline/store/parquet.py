"""Parquet files that carry their own provenance. docs/results.md describes the format."""

import json
import subprocess
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from spikedyn.kit import DamagedError, MissingError, StoreError
from spikedyn.utils.files import atomic
from spikedyn.utils.paths import ROOT

FORMAT_VERSION = 1
_FIELD = b"spikedyn"


def write(path: str | Path, table: pa.Table, metadata: Mapping[str, Any]) -> None:
    """Store a table, whole or not at all."""
    record = json.dumps({**metadata, "format_version": FORMAT_VERSION})
    table = table.replace_schema_metadata({_FIELD: record})
    with atomic(path) as temporary:
        pq.write_table(table, temporary, compression="zstd", write_page_checksum=True)


def read(path: str | Path) -> tuple[pa.Table, dict[str, Any]]:
    """A stored table and its metadata; a `StoreError` names a file that is damaged or too new."""
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            metadata = json.loads((file.schema_arrow.metadata or {})[_FIELD])
            version = metadata["format_version"]
            if version > FORMAT_VERSION:
                raise StoreError(
                    f"{path}: format version {version} is newer than {FORMAT_VERSION}, "
                    "the latest that this release reads; upgrade spikedyn"
                )
            return file.read(use_threads=False).replace_schema_metadata(), metadata
    except FileNotFoundError:
        raise MissingError(f"{path}: no such result; run the pipeline to compute it") from None
    except PermissionError:
        raise StoreError(f"{path}: permission denied") from None
    except (OSError, KeyError, ValueError, pa.ArrowException) as error:
        raise DamagedError(
            f"{path}: damaged, or not a spikedyn result ({error}); the next run recomputes it"
        ) from None


def concatenate(tables: list[pa.Table]) -> pa.Table:
    """Stack tables; a column that some lack is null there."""
    return pa.concat_tables(tables, promote_options="permissive")


def join(paths: list[str]) -> tuple[pa.Table, dict[str, Any]]:
    """The shards of a table as one, with their times summed."""
    shards = [read(path) for path in paths]
    seconds = sum(metadata["wall_seconds"] for _, metadata in shards)
    return concatenate([rows for rows, _ in shards]), {**shards[0][1], "wall_seconds": seconds}


@cache
def git_commit() -> str | None:
    """The checkout's commit, with ``-dirty`` if it has edits; None outside a checkout."""
    command = [
        "git",
        "-C",
        str(ROOT),
        "describe",
        "--always",
        "--dirty",
        "--abbrev=40",
        "--exclude=*",
    ]
    try:
        found = subprocess.run(command, capture_output=True, text=True, check=False)
    except OSError:
        return None
    return found.stdout.strip() if (ROOT / ".git").exists() and not found.returncode else None
