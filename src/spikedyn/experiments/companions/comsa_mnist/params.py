from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import mnist, released
from spikedyn.experiments.companions.classifier import Classifier, Epochs
from spikedyn.kit import Count, Parameters, Share, Step, grid


class Params(Parameters):
    mnist_dir: str
    checksums: dict[str, Annotated[str, Field(pattern="^[0-9a-f]{64}$")]]
    network: Classifier
    epochs: Epochs
    train_examples: Annotated[Count, Field(le=60_000)]
    test_examples: Annotated[Count, Field(le=10_000)]
    validation_share: Share = 0
    released_dir: str = "data/released"

    @model_validator(mode="after")
    def _possible(self) -> Self:
        known = set(self.checksums) <= set(mnist.CHECKSUMS)
        self.require(known, "checksums", f"must name files among {', '.join(mnist.CHECKSUMS)}")
        held = round(self.validation_share * self.train_examples)
        self.require(
            held < self.train_examples, "validation_share", "must leave images to train on"
        )
        self.require_memory("network", self.network.floats(784, 10, self.train_examples))
        return self


def steps(p: Params) -> list[Step]:
    images, networks = list(mnist.find(p.mnist_dir).values()), released.MNIST.values()
    # Where the files lie matters only to the message that says that they are missing.
    found = [] if mnist.missing(p.mnist_dir) else ["mnist_dir"]
    found += [] if released.missing(p.released_dir, networks) else ["released_dir"]
    return [
        Step(
            "train",
            tables=["epochs", "outcome"],
            backend="numba",
            minutes=10 + p.epochs // 2,
            files=images,
            ignores=[*found, "released_dir"],
            budgets=["epochs"],
        ),
        Step(
            "released",
            function="evaluate_released",
            tables=["spikes", "outcome"],
            prefix="released_",
            conditions=grid(regime=list(released.MNIST)),
            backend="numba",
            files=[*images, *released.find(p.released_dir, networks).values()],
            ignores=[*found, "network", "epochs", "validation_share"],
        ),
    ]
