"""Recursive least squares on a connection from any source."""

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.learning_rules import SimRLS
from nengo.builder.network import build_network
from nengo.builder.operator import Copy
from nengo.builder.signal import Signal


class Learner(nengo.Network):
    """Changes the weights of `connection` on every step, so as to cancel `error`.

    `nengo.RLS` learns only from neurons, so with spikes its error has to be filtered after the
    weights, and reflects weights that have since changed. This applies the same update to a
    connection from a node, which can hold the activities already filtered.

    Add it to a model after the network that holds `connection`.

    Attributes
    ----------
    error : nengo.Node
        Receives what the connection gives, less what it should give.
    P : ndarray
        The inverse of the regularised correlation matrix; at first `learning_rate` times I.
    """

    def __init__(self, connection: nengo.Connection, learning_rate: float) -> None:
        super().__init__(label="learner", add_to_container=False)
        self.connection = connection
        self.P = learning_rate * np.eye(connection.size_in)
        with self:
            self.error = nengo.Node(size_in=connection.size_out, label="error")

    def keep(self, sim: nengo.Simulator) -> None:
        """Take over the weights and `P` that an open simulator has reached."""
        own, weights = sim.model.sig[self], sim.model.sig[self.connection]["weights"]
        # The last step's change is still to be added.
        self.connection.transform = sim.signals[weights] + sim.signals[own["delta"]]
        P = sim.signals[own["P"]]
        self.P = (P + P.T) / 2  # Nengo refuses an asymmetry, even one of rounding


@Builder.register(Learner)
def _build(model: Model, learner: Learner) -> None:
    build_network(model, learner)
    learned = model.sig[learner.connection]
    weights = learned["weights"]
    weights.readonly = False
    delta, P = Signal(shape=weights.shape, name="delta"), Signal(learner.P, name="P")
    model.add_op(Copy(delta, weights, inc=True))
    model.add_op(SimRLS(learned["in"], model.sig[learner.error]["out"], delta, P))
    model.sig[learner].update(delta=delta, P=P)
