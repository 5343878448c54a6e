"""From parameters to the DAG: runs, their cache keys, and what is made of their results."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.plan.dag import Plan
    from spikedyn.pipeline.plan.single_jobs import SingleJob

__getattr__, __all__ = exports(__name__)
