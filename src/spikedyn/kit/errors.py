"""Failures that the user can mend, reported in one line without a traceback."""


class PipelineError(Exception):
    """The message gives the place, the value and the remedy."""


class ConfigError(PipelineError):
    """A setting is unknown, of the wrong type or impossible."""


class StoreError(PipelineError):
    """A stored result cannot be used."""


class DamagedError(StoreError):
    """A stored result is truncated or corrupt."""


class MissingError(StoreError):
    """A result has not been computed."""
