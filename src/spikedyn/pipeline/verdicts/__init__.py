"""From results to verdicts, and from verdicts to the nightly check."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.verdicts.tables import findings, verdicts

__getattr__, __all__ = exports(__name__)
