from typing import Any

from spikedyn.kit import control

_SMALL = {"layers": 1, "training_sequences": 8, "validation_sequences": 8, "test_sequences": 8}


@control(steps=["fine", "coarse"])
def learning_off() -> dict[str, Any]:
    """The learning rate is next to zero."""
    return {**_SMALL, "learning_rate": 1e-12, "epochs": 1, "coarse": {"epochs": 1}}


@control(steps=["fine"])
def short_delays() -> dict[str, Any]:
    """The longest delay is 10 steps, not 1,000, so the LSTM needs no long memory."""
    quick = {"duration": 0.1, "epochs": 30, "learning_rate": 0.01}
    return {**_SMALL, **quick, "window": 0.002, "delays": 2}


@control(steps=["fine"])
def high_order() -> dict[str, Any]:
    """DN cells have order 36, not 9, so they are no longer of an LSTM cell's size."""
    one_batch = {"training_sequences": 32, "test_sequences": 32}
    return {**one_batch, "order": 36, "theta": [500, 1000], "layers": 2, "epochs": 3}
