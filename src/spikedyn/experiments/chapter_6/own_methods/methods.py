"""Running one method on the data of a published benchmark, under the contest's rules.

The data keep their published scale, and the method keeps its own size, since the thesis's methods
beside it have theirs.
"""

import json
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from spikedyn.methods import Fitted, Recording
from spikedyn.methods.contest.causality import require_causal
from spikedyn.methods.contest.fitting import fit, method_class
from spikedyn.methods.contest.isolation import Report, isolated, patience
from spikedyn.methods.contest.tuning import at_edge, best_of, space_of, tune


@dataclass(frozen=True)
class Problem:
    """What a method is fitted to and run on. `offered` are further keywords of its ``fit``."""

    training: Sequence[Recording]
    held_out: Sequence[Recording]
    seed: int
    offered: dict[str, Any] = field(default_factory=dict)

    def fitted(self, method: str | type, settings: dict[str, Any]) -> Fitted:
        kind, offered = method_class(method), deepcopy(self.offered)
        return fit(kind, settings, self.training, None, self.seed, scaled=False, **offered)

    def run(self, work: Callable[..., Any], seconds: float, *arguments: Any) -> Any:
        """``work(self, *arguments, report)``, in a process of its own."""
        rows = sum(len(r.inputs) for r in (*self.training, *self.held_out))
        return isolated(partial(work, self, *arguments), patience(seconds, rows))


def tuned(problem: Problem, method: str, evaluations: int, report: Report) -> dict[str, str]:
    """The columns ``settings`` and ``at_edge``, or none if the method declares no space."""
    kind = method_class(method)
    if not (space := space_of(kind)):
        return {}

    def loss(settings: dict[str, Any]) -> float:
        return problem.fitted(method, settings).error(problem.held_out)

    best = best_of(tune(kind, loss, evaluations, problem.seed, report))["settings"]
    return {"settings": best, "at_edge": ", ".join(at_edge(space, json.loads(best)))}


def outputs(problem: Problem, method: str, settings: dict[str, Any], report: Report) -> np.ndarray:
    """The fitted method's output for the held-out inputs, unless it looks ahead."""
    fitted, inputs = problem.fitted(method, settings), [r.inputs for r in problem.held_out]
    y = fitted.predict(inputs)
    report(1, 2)
    require_causal(fitted, inputs)
    return y
