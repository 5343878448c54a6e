"""Recursive least squares, with the learning rate of the FORCE literature."""

from typing import Any

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.learning_rules import SimRLS
from nengo.builder.operator import Reset
from nengo.builder.signal import Signal

__all__ = ["RLS", "SimRLS"]


class RLS(nengo.RLS):
    """Learns, online, the decoders that ridge regression would find for the activity so far.

    `nengo.RLS` multiplies its learning rate by ``dt / n_neurons``; this rule does not. This rule
    also delays the filtered activities by a step, as the same synapse delays the error. If the two
    are a step apart, fast learning from spikes diverges.

    Parameters
    ----------
    learning_rate : float, optional
        The inverse of the ridge's penalty: the inverse correlation matrix starts as this times I.
    pre_synapse : optional
        Filters the presynaptic activities.
    """

    def __init__(self, learning_rate: float = 1.0, pre_synapse: Any = nengo.Lowpass(0.005)) -> None:
        super().__init__(learning_rate, pre_synapse)

    def __repr__(self) -> str:
        return f"RLS(learning_rate={self.learning_rate!r}, pre_synapse={self.pre_synapse!r})"


@Builder.register(RLS)
def _build(model: Model, rls: RLS, rule: Any) -> None:
    activities = model.sig[rule.connection.pre_obj]["out"]
    if rls.pre_synapse is not None:
        activities = model.build(rls.pre_synapse, activities, mode="update")
    error = Signal(shape=rule.size_in, name="RLS:error")
    P = Signal(rls.learning_rate * np.eye(activities.size), name="RLS:inv_gamma")
    model.add_op(Reset(error))
    model.add_op(SimRLS(activities, error, model.sig[rule]["delta"], P))
    model.sig[rule].update(
        {"in": error, "error": error, "pre_filtered": activities, "inv_gamma": P}
    )
