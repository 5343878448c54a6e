"""Who takes part in the contest, and on what terms. The planner imports this, so it is light."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

LEAST_ROWS, MOST_ROWS = 50, 500_000

_ENTRANTS = {
    "persistence": ("Persistence", "filters:Persistence"),
    "linear_filter": ("Linear filter", "filters:LinearFilter"),
    "nvar": ("NVAR", "filters:NVAR"),
    "esn": ("ESN", "reservoirs:ESN"),
    "force": ("FORCE", "reservoirs:FORCE"),
    "lstm": ("LSTM", "lstm:LSTM"),
    "linear_dn": ("Linear DN", "filters:LinearDN"),
    "rate_dn": ("Rate DN", "delay_networks:RateDN"),
    "spiking_dn": ("Spiking DN", "delay_networks:SpikingDN"),
    "lsm": ("LSM", "reservoirs:LSM"),
}
METHODS = {name: f"spikedyn.methods.{path}" for name, (_, path) in _ENTRANTS.items()}
"""The ``module:Class`` of each of the library's methods."""
LABELS = {name: label for name, (label, _) in _ENTRANTS.items()}
"""What figures call each of the library's methods."""


@dataclass(frozen=True)
class Terms:
    """What every method is given.

    Attributes
    ----------
    evaluations
        How many settings are tried on the validation data.
    seeds
        How many times the best settings are fitted and tested.
    size
        The most values that a readout may see.
    neurons
        The number of spiking neurons behind each of those values.
    updates
        The number of gradient steps in one fit of a method that learns by them.
    seconds
        A fit counts as hung after this time, plus 5 ms for each row of data.
    """

    evaluations: int = 40
    seeds: int = 5
    size: int = 128
    neurons: int = 5
    updates: int = 250
    seconds: float = 60.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value, whole = getattr(self, field.name), field.type is int
            if not (isinstance(value, Integral if whole else Real) and 0 < float(value) < 1e9):
                kind = "integer" if whole else "number"
                raise ValueError(f"{field.name}: must be a positive {kind}, got {value!r}")
