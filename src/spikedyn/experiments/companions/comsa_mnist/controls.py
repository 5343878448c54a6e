from typing import Any

from spikedyn.kit import control


@control(steps=["train"])
def learning_off() -> dict[str, Any]:
    """Both learning rates are zero."""
    small = {"epochs": 1, "train_examples": 2000, "test_examples": 2000}
    return {"network": {"weight_rate": 0, "pulse_rate": 0}, **small}


@control(steps=["released"])
def shuffled_readout() -> dict[str, Any]:
    """The hidden neurons and pulses exchange their weights to the outputs."""
    return {"train_examples": 100}
