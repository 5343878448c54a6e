"""Apart from ``__init__``, so that a release by itself changes no cache key."""

__version__ = "0.1.0"
