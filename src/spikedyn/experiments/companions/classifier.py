"""The ``network`` block that the experiments on temporal coding share."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from spikedyn.kit import Count, Neurons, NonNegative, Parameters, Positive, Real, Whole

Epochs = Annotated[Count, Field(le=100_000)]


class Classifier(Parameters):
    """The hidden layers' sizes, and the keywords of `spikedyn.temporal.TemporalClassifier`."""

    hidden: list[Neurons]
    n_pulses: Annotated[Whole, Field(le=100_000)]
    tau: Positive
    threshold: Positive
    weight_rate: NonNegative
    pulse_rate: NonNegative
    batch_size: Count
    clip: Positive
    penalty: NonNegative
    input_mean: Real
    pulse_mean: Real
    update_all: bool = False
    shared_pulses: bool = False

    def arguments(self, inputs: int, classes: int) -> dict[str, Any]:
        """The classifier's arguments, apart from its seed."""
        return {"sizes": [inputs, *self.hidden, classes], **self.model_dump(exclude={"hidden"})}

    def floats(self, inputs: int, classes: int, examples: int) -> int:
        """How many numbers the weights, their gradient and moments, and the spike times take."""
        sizes = [inputs, *self.hidden, classes]
        weights = sum((below + self.n_pulses) * above for below, above in pairwise(sizes))
        return 4 * weights + examples * sum(sizes)
