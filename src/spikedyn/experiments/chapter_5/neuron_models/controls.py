"""Negative controls for Figures 5.4 and 5.5."""

from typing import Any

from spikedyn.experiments.chapter_5.neuron_models.params import MODELS
from spikedyn.kit import control


@control(
    steps=["sines"],
    sizes={"sines": {"frequencies": [1, 251], "counts": [100, 1091, 10010]}},
    swaps="neuron_type",
)
def leak_swapped(intact: Any, model: Any) -> Any:
    """Poisson and non-leaky neurons get a leaky voltage, and regular ones lose their leak."""
    return intact(MODELS["non_leaky" if model == MODELS["regular"] else "regular"])
