"""What jobs cost, the order in which they start, and how long a run will take."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.costs.estimates import of_job, usual

__getattr__, __all__ = exports(__name__)
