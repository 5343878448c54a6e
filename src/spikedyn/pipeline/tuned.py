"""Claims about results whose hyperparameters are either the published ones or our search's."""

from spikedyn.pipeline.claims import Measurement
from spikedyn.pipeline.results import Results
from spikedyn.pipeline.stats import Estimate


def tuned(
    results: Results, table: str, estimate: Estimate, note: str = "", cause: str = ""
) -> Measurement:
    """A measurement from `table`. It is not comparable if a reduced search chose the values."""
    source = f"{results.params(table).hyperparameters} hyperparameters"
    reduced = ", ".join(d for d in results.departures("full") if ".search." in d)
    return Measurement(
        estimate,
        note="; ".join(filter(None, [source, note])),
        cause=cause,
        stand_in=reduced and f"tuned by a reduced or altered search: {reduced}",
    )
