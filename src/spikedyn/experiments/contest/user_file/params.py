import re
from pathlib import Path
from typing import Annotated

from pydantic import Field

from spikedyn.experiments.contest.terms import ContestParams, contest_step
from spikedyn.kit import Count, Step, Whole
from spikedyn.methods import METHODS

ON_LOIHI = "spiking_dn"


class Params(ContestParams):
    """The terms, and what ``spikedyn benchmark`` fills in from its arguments.

    Attributes
    ----------
    series, source
        The checked series in the cache, and the user's file from which it was read.
    samples
        The length of the series, from which the jobs' time and memory are estimated.
    only
        The methods that take part, or all if it is empty.
    """

    loihi_steps: Annotated[Count, Field(ge=10)]
    series: str = ""
    source: str = ""
    output: str = ""
    horizon: Whole = 1
    samples: Count = 5000
    only: list[str] = Field(default_factory=list)


def steps(p: Params) -> list[Step]:
    """Each method has a step of its own, so that adding or editing one reruns no other."""
    # The key covers the contents of the series, wherever it and its results lie.
    unused = ["series", "source", "output", "only"]
    shared = {
        "files": [Path(p.series)] if p.series else [],
        "mem_mb": max(2048, p.samples * p.size // 40_000),
        "minutes": 30 + p.samples * (3 * p.evaluations + p.seeds) // 30_000,
    }
    contests = [
        contest_step(
            p,
            name,
            [{"method": method}],
            function="contest",
            prefix=f"{name}_",
            ignores=[*unused, "loihi_steps", *_others(p, method)],
            **shared,
        )
        for method, name in step_names(p).items()
    ]
    needs, ignores = [f"{ON_LOIHI}_scores"], [*unused, "methods"]
    loihi = Step("loihi", ["loihi"], backend="numpy", needs=needs, ignores=ignores, **shared)  # type: ignore[arg-type]
    return [*contests, loihi]


def step_names(p: Params) -> dict[str, str]:
    """The name of each method's step. A user's method may have any name, and a step may not."""
    return {
        method: method if method in METHODS else "own_" + re.sub(r"\W", _code, method, flags=re.A)
        for method in p.entrants
    }


def _code(character: re.Match[str]) -> str:
    return f"_{ord(character[0]):x}_"


def _others(p: Params, method: str) -> list[str]:
    """The user's methods that have no bearing on this one."""
    if method in METHODS:
        return ["methods"]
    return [f"methods.{name}" for name, path in p.methods.items() if path != p.entrants[method]]
