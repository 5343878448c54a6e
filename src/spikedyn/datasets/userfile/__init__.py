"""A user's time series, from a CSV, TSV, parquet or ``.npy`` file.

`read_series` runs the modules here in order. `formats` and `delimited` turn the file into a
`table` of cells. `numbers` and `times` interpret its columns, and `sampling` puts the rows on even
steps. Whatever the reader assumes or changes becomes a note, and whatever it cannot decide becomes
a `DataError` that names the row.
"""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.datasets.userfile.series import Series, read_series
    from spikedyn.datasets.userfile.table import DataError

__getattr__, __all__ = exports(__name__)
