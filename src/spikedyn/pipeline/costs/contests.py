"""What the steps of a contest cost: ``fair_comparison``, and a benchmark on a user's file.

No baseline can hold the costs of a user's file, so these follow from the number of fits. The
constants are from ``spikedyn benchmark`` on the reference processor, with 300 and 4,000 rows.
"""

from typing import Any

from spikedyn.kit import Step

EXPERIMENTS = ("fair_comparison", "user_file")

# The seconds of one fit at the default terms, and the further seconds for each thousand rows.
_FITS = {
    "lstm": (3.1, 0.005),
    "spiking_dn": (0.22, 0.05),
    "lsm": (0.12, 0.04),
    "rate_dn": (0.09, 0.005),
    "force": (0.06, 0.025),
    "esn": (0.05, 0.005),
    **dict.fromkeys(("persistence", "linear_filter", "nvar", "linear_dn"), (0.005, 0.001)),
}
_OWN = 0.1, 0.02  # a guess, for a user's method
_DRAWS = 3  # fits in one evaluation, except for the LSTM, which has one
_START, _OTHER_STEP = 0.3, 3.5


def seconds(step: Step, p: Any) -> float:
    """The seconds of all of a step's jobs, given the contest's parameters."""
    methods = [condition["method"] for condition in step.conditions if "method" in condition]
    rows = getattr(p, "samples", 0) or p.training + p.validation + p.test
    spiking = dict.fromkeys(("spiking_dn", "lsm"), p.neurons / 5)
    growth = {"lstm": p.updates / 250, **spiking}
    total = 0.0
    for method in methods:
        each, per_rows = _FITS.get(method, _OWN)
        fit = (each + per_rows * rows / 1000) * growth.get(method, 1) * p.size / 128
        total += _START + fit * ((1 if method == "lstm" else _DRAWS) * p.evaluations + p.seeds)
    return total or _OTHER_STEP
