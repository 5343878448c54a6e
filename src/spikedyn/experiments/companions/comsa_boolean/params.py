from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.companions.classifier import Classifier, Epochs
from spikedyn.kit import Count, Parameters, Positive, Step, Trials, grid

PROBLEMS = ("AND", "OR", "XOR")


class Params(Parameters):
    network: Classifier
    epochs: Epochs
    train_examples: Count
    test_examples: Count
    width: Annotated[Positive, Field(le=0.5)]
    points: Annotated[Count, Field(ge=2)]
    trials: Trials
    further_trials: Trials = 90

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_memory("network", self.network.floats(2, 2, 0))
        for key in ("train_examples", "test_examples"):
            self.require_memory(key, self.network.floats(2, 2, getattr(self, key)))
        self.require_memory("points", self.network.floats(2, 2, self.points**2))
        return self


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "train",
            tables=["trials", "decisions"],
            conditions=grid(problem=PROBLEMS),
            trials=p.trials,
            backend="numba",
            ignores=["further_trials"],
        ),
        Step(
            "further",
            tables=["trials"],
            prefix="further_",
            conditions=grid(problem=PROBLEMS, seeds=["further"]),  # the label gives them new ones
            trials=p.further_trials,
            backend="numba",
            ignores=["trials", "points"],
        ),
    ]
