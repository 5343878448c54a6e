"""The ``network`` block that the experiments on temporal coding share."""

from typing import Any

from spikedyn.kit import Count, Neurons, NonNegative, Parameters, Positive, Real, Whole


class Classifier(Parameters):
    """The hidden layers' sizes, and the keywords of `spikedyn.temporal.TemporalClassifier`."""

    hidden: list[Neurons]
    n_pulses: Whole
    tau: Positive
    threshold: Positive
    weight_rate: NonNegative
    pulse_rate: NonNegative
    batch_size: Count
    clip: Positive
    penalty: NonNegative
    input_mean: Real
    pulse_mean: Real

    def arguments(self, inputs: int, classes: int) -> dict[str, Any]:
        """The classifier's arguments, less its seed."""
        return {"sizes": [inputs, *self.hidden, classes], **self.model_dump(exclude={"hidden"})}
