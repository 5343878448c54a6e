"""Negative controls for Figure 6.17."""

from typing import Any

from spikedyn.kit import control


@control(steps=["detect"], swaps="periodicity_matrix")
def no_averaging(intact: Any, basis: Any, k: int) -> Any:
    """The matrix zooms in on one segment, and does not average it with the others."""
    from spikedyn.synapses import zooming_matrix

    return zooming_matrix(basis, k)
