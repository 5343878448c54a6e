from typing import Annotated

from pydantic import Field

from spikedyn.experiments.companions.classifier import Classifier
from spikedyn.kit import Count, Parameters, Positive, Step, Trials, grid

PROBLEMS = ("AND", "OR", "XOR")


class Params(Parameters):
    network: Classifier
    epochs: Count
    train_examples: Count
    test_examples: Count
    width: Annotated[Positive, Field(le=0.5)]
    points: Annotated[Count, Field(ge=2)]
    trials: Trials


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "train",
            tables=["trials", "decisions"],
            conditions=grid(problem=PROBLEMS),
            trials=p.trials,
            backend="numba",
        )
    ]
