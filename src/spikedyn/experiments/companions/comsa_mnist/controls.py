"""Negative controls for MNIST."""

from typing import Any

from spikedyn.kit import control


@control(steps=["train"], sizes={"epochs": 1, "train_examples": 2000, "test_examples": 2000})
def learning_off() -> dict[str, Any]:
    """Both learning rates are zero."""
    return {"network": {"weight_rate": 0, "pulse_rate": 0}}


@control(steps=["released"], sizes={"train_examples": 100}, swaps="load_text")
def shuffled_readout(intact: Any, path: Any) -> Any:
    """The hidden neurons and the pulses exchange their weights to the outputs at random."""
    import numpy as np

    network = intact(path)
    np.random.default_rng(0).shuffle(network.weights[-1])
    return network
