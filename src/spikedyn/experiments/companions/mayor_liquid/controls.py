"""Negative controls for the liquid."""

from typing import Any

from spikedyn.kit import control


@control(steps=["survey"], swaps="Liquid")
def mixed_signals(intact: Any, **keywords: Any) -> Any:
    """Every neuron gets the mean of all the signals, instead of the signal of its own group."""

    class Mixed(intact):
        def run(self, signals: Any, *, seed: int) -> Any:
            mean = signals.mean(axis=1, keepdims=True)
            return super().run(mean, seed=seed)

    return Mixed(**keywords)


@control(steps=["survey", "readouts"])
def no_recurrence() -> dict[str, Any]:
    """The neurons are not connected, so only their membranes remember."""
    return {"liquid": {"connectivity": 0}}


@control(steps=["kernels"], sizes={"kernels": {"delays": [0.01], "trials": 1}}, swaps="Liquid")
def random_signs(intact: Any, **keywords: Any) -> Any:
    """Each step's potentials get a random sign, so they hold the signal, but not linearly."""
    import numpy as np

    class Flipped(intact):
        def run(self, signals: Any, *, seed: int) -> Any:
            potentials, spikes = super().run(signals, seed=seed)
            signs = np.random.default_rng(seed).choice([-1, 1], (len(potentials), 1))
            return signs * (potentials - potentials.mean(axis=0)), spikes

    return Flipped(**keywords)
