"""The files that a run leaves, and the folder that holds them."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.store.parquet import (
        FORMAT_VERSION,
        concatenate,
        is_damaged,
        join,
        read,
        write,
    )
    from spikedyn.pipeline.store.provenance import git_commit, maker, processor

__getattr__, __all__ = exports(__name__)
