from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import mnist
from spikedyn.experiments.companions.classifier import Classifier
from spikedyn.kit import Count, Parameters, Step


class Params(Parameters):
    mnist_dir: str
    checksums: dict[str, Annotated[str, Field(pattern="^[0-9a-f]{64}$")]]
    network: Classifier
    epochs: Count
    train_examples: Annotated[Count, Field(le=60_000)]
    test_examples: Annotated[Count, Field(le=10_000)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        known = set(self.checksums) <= set(mnist.CHECKSUMS)
        self.require(known, "checksums", f"must name files among {', '.join(mnist.CHECKSUMS)}")
        return self


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "train",
            tables=["epochs", "outcome"],
            backend="numba",
            minutes=10 + p.epochs // 4,
            files=list(mnist.find(p.mnist_dir).values()),
            # Where the files lie matters only to the message that says that they are missing.
            ignores=[] if mnist.missing(p.mnist_dir) else ["mnist_dir"],
            budgets=["epochs"],
        )
    ]
