"""Negative controls for Table 3.1. Each shortens the sweeps that its claims do not read."""

from typing import Any

from spikedyn.kit import control


@control(
    steps=["sweep"], sizes={"taus": [0.0025, 0.08], "thetas": [0.04, 0.64]}, swaps="population"
)
def clones(intact: Any, design: Any, neuron_type: Any, seed: int) -> Any:
    """All neurons share one tuning curve and one initial state, so extra neurons add nothing."""
    import nengo
    from nengo.dists import Choice

    if neuron_type.spiking:
        neuron_type = nengo.RegularSpiking(nengo.LIFRate(), initial_state={"voltage": Choice([0])})
    ensemble = intact(design, neuron_type, seed)
    ensemble.intercepts, ensemble.max_rates = Choice([-0.9]), Choice([design.max_rates.high])
    ensemble.encoders = Choice([[1] * design.dimensions])
    return ensemble


@control(
    steps=["sweep"],
    sizes={"counts": [50, 100], "thetas": [0.04, 0.64], "dimensions": [2, 4]},
    swaps="population",
)
def poisson(intact: Any, design: Any, neuron_type: Any, seed: int) -> Any:
    """Spikes come at random times, so a longer synapse has no regular spacing to smooth out."""
    import nengo

    random = nengo.PoissonSpiking(nengo.LIFRate())
    return intact(design, random if neuron_type.spiking else neuron_type, seed)
