from typing import Annotated, Self

from pydantic import model_validator

from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step, Whole, grid

MODELS = ("lstm", "dn", "hybrid")
TASKS = ("predict", "recall")


class Networks(Parameters):
    layers: Count
    units: Count
    order: Count
    theta: tuple[Positive, Positive]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.theta[0] <= self.theta[1], "theta", "must give the shortest delay first")
        return self


class Training(Parameters):
    epochs: Count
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

    @model_validator(mode="after")
    def _possible(self) -> Self:
        least = self.training.steps
        self.require(self.steps >= least, "steps", f"must be at least training.steps, {least}")
        self.require(self.settling < self.steps, "settling", f"must be under steps, {self.steps}")
        return self


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "attractor",
            tables=["attractor"],
            backend="numpy",
            ignores=["networks", "training", "ridge", "settling"],
        ),
        Step(
            "ridge",
            tables=["errors"],
            prefix="ridge_",
            conditions=grid(model=["ridge"], task=TASKS),
            backend="numpy",
            ignores=["networks", "training"],
        ),
        Step(
            "train",
            tables=["history", "errors", "models"],
            conditions=grid(model=MODELS, task=TASKS),
            backend="jax",
            shard_size=len(TASKS),  # a model is compiled once for both
            minutes=30 + p.training.epochs,
            ignores=["ridge"],
            budgets=["training.epochs"],
        ),
    ]
