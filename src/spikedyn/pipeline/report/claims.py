"""Claims as the report and the docs show them: counted, in words, and placed on a chart."""

from typing import Any

import numpy as np
import pandas as pd

from spikedyn.pipeline.report.presentation import claim_rows, counts, number
from spikedyn.pipeline.verdicts.controls import tally

_MARGIN = 0.75  # of the accepted interval's width, shown on each side of it


def overview(claims: pd.DataFrame, controls: pd.DataFrame | None = None) -> dict[str, Any]:
    """What both templates say of the claims, and of their controls if those were run."""
    outcomes = {} if controls is None else {row.id: row for row in controls.itertuples()}
    rows = [
        text | {"chart": chart(row), "control": _control(outcomes.get(row.id))}
        for text, row in zip(claim_rows(claims), claims.itertuples(), strict=True)
    ]
    reproduced = claims.id[claims.verdict == "reproduced"]
    return {
        "claims": rows,
        "counts": counts(claims),
        "after": counts(claims[claims.fixed == "after"]),
        "tally": None if controls is None else tally(claims, controls),
        "weak": [name for name in reproduced if name in outcomes and not outcomes[name].fails],
    }


def _control(outcome: Any) -> str:
    if outcome is None:
        return ""
    if outcome.fails:
        return f"{outcome.broken} The claim then fails, at {number(outcome.measured)}."
    value = "" if np.isnan(outcome.measured) else f" ({number(outcome.measured)})"
    return f"{outcome.broken} Weak{value}: {outcome.weak.rstrip('.')}.".strip()


def chart(claim: Any) -> dict[str, float]:
    """Where each of a claim's numbers lies, from 0 to 100, with its interval in the middle."""
    low, high = claim.accept_low, claim.accept_high
    bound = high if np.isnan(low) else low
    if np.isnan(high - low):  # open on one side, so the values set the scale
        reach = np.nan_to_num([claim.published - bound, claim.measured - bound], posinf=0, neginf=0)
        width = max(abs(reach).max(), abs(bound) / 10) or 1
        start = bound - width if np.isnan(low) else bound
    else:
        width = high - low or abs(bound) / 10 or 1
        start = (low + high - width) / 2
    names = ("accept_low", "accept_high", "published", "measured", "ci_low", "ci_high")
    values = {name: getattr(claim, name) for name in names}
    shares = {k: ((v - start) / width + _MARGIN) / (1 + 2 * _MARGIN) for k, v in values.items()}
    places = {
        k: round(100 * float(np.clip(v, 0, 1)), 1) for k, v in shares.items() if not np.isnan(v)
    }
    return {"accept_low": 0, "accept_high": 100} | places
