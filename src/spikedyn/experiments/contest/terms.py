"""The parameters and the step that every contest has."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Annotated, Any

from pydantic import Field

from spikedyn.kit import Condition, Count, Parameters, Positive, Step
from spikedyn.methods import METHODS, Terms

TABLES = ("scores", "blocks", "evaluations", "predictions")


class ContestParams(Parameters):
    """The `spikedyn.methods.Terms`, and the setting ``methods``, which names the user's own."""

    evaluations: Annotated[Count, Field(le=10_000)]
    seeds: Annotated[Count, Field(le=1000)]
    size: Annotated[Count, Field(ge=2, le=2048)]
    neurons: Annotated[Count, Field(le=64)]
    updates: Annotated[Count, Field(le=20_000)]
    seconds: Annotated[Positive, Field(le=100_000)]
    methods: dict[str, str] = Field(default_factory=dict)

    @property
    def terms(self) -> Terms:
        return Terms(**{field.name: getattr(self, field.name) for field in fields(Terms)})

    @property
    def entrants(self) -> dict[str, str]:
        """The ``module:Class`` of the library's methods, and then of the user's."""
        own = {name + "_own" * (name in METHODS): path for name, path in self.methods.items()}
        return METHODS | own


def contest_step(p: ContestParams, name: str, conditions: Sequence[Condition], **more: Any) -> Step:
    """A step that calls `compete` for the ``method`` of each condition. `more` is for `Step`."""
    paths = [p.entrants[condition["method"]] for condition in conditions]
    options = {
        "tables": TABLES,
        "backend": "numpy",
        "shard_size": 1,
        "minutes": 120,
        "budgets": ["evaluations", "seeds", "seconds"],
        "modules": sorted({path.partition(":")[0] for path in paths}),
    }
    return Step(name, conditions=conditions, **options | more)  # type: ignore[arg-type]
