"""The parameters and steps of the Mackey-Glass experiment."""

from math import comb
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import released
from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step, Trials, Whole, grid
from spikedyn.kit.parameters import MOST_STEPS

MODELS = ("lstm", "dn", "hybrid")
NAMES = {"lstm": "LSTM", "dn": "DN", "hybrid": "hybrid"}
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
    tested: Count | None = None


class Ridge(Parameters):
    lags: Count
    penalties: Annotated[list[Positive], NonEmpty]


class Nvar(Parameters):
    taps: Annotated[Count, Field(le=10)] = 6
    spacing: Count = 5
    degree: Annotated[Count, Field(le=5)] = 4
    penalty: Positive = 1e-12

    @property
    def weights(self) -> int:
        """The number of monomials, the constant included."""
        return comb(self.taps + self.degree, self.degree)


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
    nvar: Nvar = Nvar()
    trials: Trials = 1
    timed_epochs: Trials = 3
    released_sequences: Count = 64
    released_dir: str = "data/released"

    @model_validator(mode="after")
    def _possible(self) -> Self:
        least = self.training.steps
        self.require(self.steps >= least, "steps", f"must be at least training.steps, {least}")
        self.require(self.settling < self.steps, "settling", f"must be under steps, {self.steps}")
        # A size that is too large is a product, and the error names its largest factor.
        counts = [f"{part}_sequences" for part in ("training", "validation", "test")]
        lengths = ["steps", "transient", "horizon", "tau"]
        sequences, length = (sum(getattr(self, key) for key in keys) for keys in (counts, lengths))
        self.require(
            length * self.substeps <= MOST_STEPS,
            max([*lengths, "substeps"], key=self.__getattribute__),
            f"makes {length * self.substeps:.3g} substeps, and the limit is {MOST_STEPS:.0e}",
        )
        largest = max([*counts, *lengths, "substeps"], key=self.__getattribute__)
        each = 4 * length + self.tau * self.substeps
        self.require_memory(largest, sequences * each)
        self.require_memory("released_sequences", self.released_sequences * each)
        self.require_memory("nvar", 2 * self.training_sequences * self.steps * self.nvar.weights)
        self.require_memory("ridge", (sequences * self.steps + self.ridge.lags) * self.ridge.lags)
        return self


def steps(p: Params) -> list[Step]:
    def all_but(*used: str) -> list[str]:
        """What a step ignores if it reads only the data set's parameters and those named."""
        groups = ["networks", "training", "trials", "timed_epochs", "ridge", "nvar", "settling"]
        return [key for key in (*groups, "released_sequences", "released_dir") if key not in used]

    names = released.MACKEY_GLASS.values()
    files = list(released.find(p.released_dir, names).values())
    # The folder's name is part of a result only in the message about missing files.
    folder = ["released_dir"] if released.missing(p.released_dir, names) else []
    is_long = p.training.epochs * p.training.steps > 10_000
    return [
        Step("attractor", tables=["attractor"], backend="numpy", ignores=all_but()),
        Step(
            "ridge",
            tables=["errors"],
            prefix="ridge_",
            conditions=grid(model=["ridge"], task=TASKS),
            backend="numpy",
            ignores=all_but("ridge", "settling"),
        ),
        Step(
            "baselines",
            tables=["errors"],
            prefix="baseline_",
            conditions=[
                {"model": "nvar", "task": "predict"},
                {"model": "shift_register", "task": "recall"},
            ],
            backend="numpy",
            ignores=all_but("nvar", "settling"),
        ),
        Step(
            "train",
            tables=["history", "errors", "models"],
            conditions=grid(model=MODELS, task=TASKS),
            trials=p.trials,
            backend="deep",
            shard_size=1 if is_long else 0,
            mem_mb=3072,
            minutes=30 + p.training.epochs,
            ignores=all_but("networks", "training", "trials", "settling"),
            budgets=["training.epochs", "trials"],
        ),
        Step(
            "cost",
            tables=["sizes", "timing", "operations"],
            backend="deep",
            mem_mb=3072,
            ignores=[
                *all_but("networks", "training", "timed_epochs"),
                *("training.epochs", "training.steps", "training.tested"),
            ],
        ),
        Step(
            "released",
            function="evaluate_released",
            tables=["errors", "outcome"],
            prefix="released_",
            conditions=grid(model=MODELS, task=TASKS),
            backend="deep",
            files=files,
            ignores=all_but("settling", *folder),
        ),
        Step(
            "released_starts",
            tables=["released_starts"],
            backend="deep",
            files=files,
            ignores=all_but("settling", "released_sequences"),
        ),
    ]
