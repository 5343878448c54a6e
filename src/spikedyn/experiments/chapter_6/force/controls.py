"""Negative controls for Figure 6.13. Each runs only the delays that its claims read."""

from typing import Any

from spikedyn.kit import control


@control(steps=["sweep"], sizes={"shortest": 0.1, "delays": 1})
def no_recurrence() -> dict[str, Any]:
    """The random recurrent weights are 0."""
    return {"gain": 0}


@control(steps=["sweep"], sizes={"shortest": 0.1, "delays": 1})
def chaos() -> dict[str, Any]:
    """The random recurrent weights are doubled, so that chaos overwrites the input's trace."""
    return {"gain": 3}


@control(steps=["sweep"], sizes={"shortest": 0.15, "longest": 0.5, "delays": 2, "trials": 4})
def no_learning() -> dict[str, Any]:
    """Recursive least squares is too slow to change any weight."""
    return {"learning_rate": 1e-12}


@control(
    steps=["sweep"], sizes={"shortest": 1, "longest": 2, "delays": 1, "trials": 4}, swaps="learn"
)
def designed_weights(intact: Any, p: Any, trial: Any, u: Any, steps: Any) -> Any:
    """The tanh units are connected as a Delay Network, instead of at random."""
    from spikedyn.experiments.chapter_6.force.simulate import delay_networks

    return delay_networks(p, trial, u, steps * p.dt, steps)


@control(steps=["sweep"], sizes={"shortest": 0.1, "delays": 1}, swaps="LegendreDelay")
def no_state(intact: Any, theta: float, order: int) -> None:
    """The delay system has no state, and so passes its input straight on."""
