"""Recursive least squares (RLS): the rule by which FORCE and full-FORCE update their weights.

On each step, with the activities r, the error e and the weights W (Sussillo and Abbott 2009)::

    g = P @ r
    P -= outer(g, g) / (1 + r @ g)
    W -= outer(e, g) / (1 + r @ g)

`Learner` adds this update to a model as two of Nengo's operators. ``SimRLS`` updates P and finds
the change of W, and ``Copy`` adds that change to W on the next step. The compiled engine runs them
as `rls` in ``engine/kernels/learning.py``, and `add_scaled` in ``engine/kernels/linear.py``.
"""

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.learning_rules import SimRLS
from nengo.builder.network import build_network
from nengo.builder.operator import Copy
from nengo.builder.signal import Signal


class Learner(nengo.Network):
    """Changes the weights of `connection` on every step, so as to cancel `error`.

    `nengo.RLS` learns only from neurons. With spikes, its error must be filtered after the
    weights, and so reflects weights that have since changed. A `Learner` applies the same update to
    a connection from a node, which can hold activities that are already filtered.

    Add the learner to a model after the network that holds `connection`.

    Attributes
    ----------
    error : nengo.Node
        Receives the connection's output minus its target.
    P : ndarray
        The inverse of the regularised correlation matrix. It starts as `learning_rate` times I.
    """

    def __init__(self, connection: nengo.Connection, learning_rate: float) -> None:
        super().__init__(label="learner", add_to_container=False)
        self.connection = connection
        self.P = learning_rate * np.eye(connection.size_in)
        with self:
            self.error = nengo.Node(size_in=connection.size_out, label="error")

    def keep(self, sim: nengo.Simulator) -> None:
        """Copy the learned weights and `P` out of an open simulator."""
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
    # These two operators update the weights on every step, by the equations at the top.
    model.add_op(Copy(delta, weights, inc=True))
    model.add_op(SimRLS(learned["in"], model.sig[learner.error]["out"], delta, P))
    model.sig[learner].update(delta=delta, P=P)
