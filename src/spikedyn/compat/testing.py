"""nengolib's helper for tests."""

from pytest import warns  # noqa: PT013

__all__ = ["warns"]
