"""Turning the parameters into the workflow's rules, each with its files and its cache key."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.plan.dag import Plan
    from spikedyn.pipeline.plan.single_jobs import SingleJob

__getattr__, __all__ = exports(__name__)
