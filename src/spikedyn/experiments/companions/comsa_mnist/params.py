from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import mnist, released
from spikedyn.experiments.companions.classifier import Classifier, Epochs
from spikedyn.kit import Count, NonNegative, Parameters, Share, Step, grid


class Recipe(Parameters):
    """What the paper's recipe changes in `network`. It also trains on all the images."""

    run: bool
    weight_rate: NonNegative
    pulse_rate: NonNegative
    batch_size: Count
    update_all: bool


class Params(Parameters):
    mnist_dir: str
    checksums: dict[str, Annotated[str, Field(pattern="^[0-9a-f]{64}$")]]
    network: Classifier
    epochs: Epochs
    train_examples: Annotated[Count, Field(le=60_000)]
    test_examples: Annotated[Count, Field(le=10_000)]
    validation_share: Share = 0
    released_dir: str = "data/released"
    paper_recipe: Recipe | None = None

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
    # A folder's name enters the cache key only if files are missing, since the message names it.
    found = [] if mnist.missing(p.mnist_dir) else ["mnist_dir"]
    found += [] if released.missing(p.released_dir, networks) else ["released_dir"]
    training = Step(
        "train",
        tables=["epochs", "outcome"],
        backend="numba",
        minutes=10 + p.epochs // 2,
        files=images,
        ignores=[*found, "released_dir", "paper_recipe"],
        budgets=["epochs"],
    )
    paper = replace(
        training, name="train_as_paper", prefix="paper_", ignores=[*found, "released_dir"]
    )
    return [
        training,
        *([paper] if p.paper_recipe and p.paper_recipe.run else []),
        Step(
            "released",
            function="evaluate_released",
            tables=["spikes", "outcome", "errors"],
            prefix="released_",
            conditions=grid(regime=list(released.MNIST)),
            backend="numba",
            files=[*images, *released.find(p.released_dir, networks).values()],
            ignores=[*found, "network", "epochs", "validation_share", "paper_recipe"],
        ),
    ]
