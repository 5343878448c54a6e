from typing import Any

from spikedyn.kit import control

_FEW = {"training_sequences": 8, "validation_sequences": 8, "test_sequences": 8}
_SMALL = {"layers": 1, "units": 16}


@control(steps=["train"])
def learning_off() -> dict[str, Any]:
    """The learning rate is next to zero."""
    training = {"learning_rate": 1e-12, "epochs": 1, "steps": 256}
    return {**_FEW, "networks": _SMALL, "training": training}


@control(steps=["train"])
def frozen_delay_cells() -> dict[str, Any]:
    """The DN cells' delays are so long that their state never moves. The LSTM is left sound."""
    training = {"learning_rate": 0.01, "epochs": 30, "steps": 256}
    return {**_FEW, "networks": {**_SMALL, "theta": [1e12, 1e12]}, "training": training}


@control(steps=["cost"])
def other_architecture() -> dict[str, Any]:
    """There are 2 layers, not 4, and DN cells have order 24, not 6."""
    return {"networks": {"layers": 2, "order": 24, "theta": [250, 500]}, "timed_epochs": 1}


@control(steps=["released"])
def shuffled_readout() -> dict[str, Any]:
    """The last layer's cells exchange their weights to the output."""
    return _FEW
