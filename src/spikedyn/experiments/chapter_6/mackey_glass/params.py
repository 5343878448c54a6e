from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import released
from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step, Trials, Whole, grid
from spikedyn.kit.parameters import MOST_STEPS

MODELS = ("lstm", "dn", "hybrid")
TASKS = ("predict", "recall")


class Networks(Parameters):
    layers: Annotated[Count, Field(le=100)]
    units: Count
    order: Annotated[Count, Field(le=256)]
    theta: tuple[Positive, Positive]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.theta[0] <= self.theta[1], "theta", "must give the shortest delay first")
        self.require_memory("units", 64 * self.layers * self.order * self.units**2)
        return self


class Training(Parameters):
    epochs: Annotated[Count, Field(le=100_000)]
    steps: Count
    batch_size: Count
    learning_rate: Positive


class Ridge(Parameters):
    lags: Count
    penalties: Annotated[list[Positive], NonEmpty]


class Params(Parameters):
    tau: Count
    substeps: Count
    transient: Whole
    steps: Count
    horizon: Count
    settling: Whole
    training_sequences: Count
    validation_sequences: Count
    test_sequences: Count
    networks: Networks
    training: Training
    ridge: Ridge
    timed_epochs: Trials = 3
    released_dir: str = "data/released"

    @model_validator(mode="after")
    def _possible(self) -> Self:
        least = self.training.steps
        self.require(self.steps >= least, "steps", f"must be at least training.steps, {least}")
        self.require(self.settling < self.steps, "settling", f"must be under steps, {self.steps}")
        # In each product, the largest factor takes the blame.
        counts = [f"{part}_sequences" for part in ("training", "validation", "test")]
        lengths = ["steps", "transient", "horizon", "tau"]
        sequences, length = (sum(getattr(self, key) for key in keys) for keys in (counts, lengths))
        self.require(
            length * self.substeps <= MOST_STEPS,
            max([*lengths, "substeps"], key=self.__getattribute__),
            f"makes {length * self.substeps:.3g} substeps, and the limit is {MOST_STEPS:.0e}",
        )
        largest = max([*counts, *lengths, "substeps"], key=self.__getattribute__)
        self.require_memory(largest, sequences * (4 * length + self.tau * self.substeps))
        self.require_memory("ridge", (sequences * self.steps + self.ridge.lags) * self.ridge.lags)
        return self


def steps(p: Params) -> list[Step]:
    apart = ["timed_epochs", "released_dir"]
    files = released.MACKEY_GLASS.values()
    # Where the files lie matters only to the message that says that they are missing.
    folder = [] if released.missing(p.released_dir, files) else ["released_dir"]
    return [
        Step(
            "attractor",
            tables=["attractor"],
            backend="numpy",
            ignores=["networks", "training", "ridge", "settling", *apart],
        ),
        Step(
            "ridge",
            tables=["errors"],
            prefix="ridge_",
            conditions=grid(model=["ridge"], task=TASKS),
            backend="numpy",
            ignores=["networks", "training", *apart],
        ),
        Step(
            "train",
            tables=["history", "errors", "models"],
            conditions=grid(model=MODELS, task=TASKS),
            backend="deep",
            shard_size=1 if p.training.epochs * p.training.steps > 10_000 else 0,  # or one job
            mem_mb=3072,
            minutes=30 + p.training.epochs,
            ignores=["ridge", *apart],
            budgets=["training.epochs"],
        ),
        Step(
            "cost",
            tables=["sizes", "timing"],
            backend="deep",
            mem_mb=3072,
            ignores=["ridge", "settling", "training.epochs", "training.steps", "released_dir"],
        ),
        Step(
            "released",
            function="evaluate_released",
            tables=["errors", "outcome"],
            prefix="released_",
            conditions=grid(model=MODELS, task=TASKS),
            backend="deep",
            files=list(released.find(p.released_dir, files).values()),
            ignores=["networks", "training", "ridge", "timed_epochs", *folder],
        ),
    ]
