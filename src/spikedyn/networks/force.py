"""FORCE (Sussillo and Abbott 2009), full-FORCE (DePasquale et al. 2018), and their control.

Each class says which weights learn, and from what error. The update itself is in `rls.py`.
"""

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from nengo.solvers import LstsqL2, Solver
from numpy.typing import ArrayLike

from spikedyn.networks.rls import Learner
from spikedyn.networks.trainable import Trainable


class Force(Trainable):
    """Classic FORCE: a readout that is fed back into the pool, and learned while it is.

    The arguments, `run` and `reset` are described in `trainable.Trainable`.
    """

    def _prepare(self) -> None:
        with self:
            nengo.Connection(self.output, self._pool.drive, transform=self.W_feedback, synapse=None)
        with Learner(self._readout, self._learning_rate) as self._learner:
            self._target = nengo.Node(size_in=self.size_out, label="target")
            nengo.Connection(self.output, self._learner.error, synapse=None)
            nengo.Connection(self._target, self._learner.error, transform=-1, synapse=None)

    def train(self, inputs: ArrayLike, targets: ArrayLike) -> np.ndarray:
        """Learn the readout by recursive least squares, going on from any earlier training.

        Parameters
        ----------
        inputs, targets : array_like
            A row per step.

        Returns
        -------
        ndarray
            The output while it was learned.
        """
        u, f = self._examples(inputs, targets)
        signals = {self.input: u, self._target: f}
        with self._simulate(signals, self.output, self._learner) as (sim, output):
            self._learner.keep(sim)
        return output


class FullForce(Trainable):
    """Full-FORCE: all recurrent weights are learned, from 0, and the output is not fed back.

    The weights learn to give each neuron the drive that it has in a teacher. The teacher is a pool
    that keeps the random weights, and gets the target as a further input. It runs only in training.

    The arguments, `run` and `reset` are described in `trainable.Trainable`.
    """

    def _prepare(self) -> None:
        self._pool.recurrent.transform = np.zeros_like(self.W_random)
        with Learner(self._pool.recurrent, self._learning_rate) as self._learner:
            self._target = nengo.Node(size_in=self.size_out, label="target")
            teacher = self._make_pool()
            nengo.Connection(self._target, teacher.drive, transform=self.W_feedback, synapse=None)
            nengo.Connection(self._pool.drive, self._learner.error, synapse=None)
            nengo.Connection(teacher.drive, self._learner.error, transform=-1, synapse=None)

    def train(
        self, inputs: ArrayLike, targets: ArrayLike, solver: Solver = LstsqL2(reg=0.01)
    ) -> np.ndarray:
        """Learn the recurrent weights by recursive least squares, then fit the readout.

        The recurrent weights go on from any earlier training; the readout is fitted afresh.

        Parameters
        ----------
        inputs, targets : array_like
            A row per step.
        solver : nengo.solvers.Solver, optional
            Fits the readout.

        Returns
        -------
        ndarray
            The fitted readout of the activities during training.
        """
        u, f = self._examples(inputs, targets)
        signals = {self.input: u, self._target: f}
        with self._simulate(signals, self.activities, self._learner) as (sim, activities):
            self._readout.transform = fit(solver, activities, f)
            self._learner.keep(sim)
        return activities @ self.W_out.T


class NoForce(Trainable):
    """The control: the same pool with no feedback of the output, and so an echo state network.

    The arguments, `run` and `reset` are described in `trainable.Trainable`. `feedback_gain` and
    `learning_rate` have no effect.
    """

    def train(
        self, inputs: ArrayLike, targets: ArrayLike, solver: Solver = LstsqL2(reg=0.01)
    ) -> np.ndarray:
        """Fit the readout afresh. The arguments and the result are as for `FullForce.train`."""
        u, f = self._examples(inputs, targets)
        with self._simulate({self.input: u}, self.activities) as (_, activities):
            self._readout.transform = fit(solver, activities, f)
        return activities @ self.W_out.T


def fit(solver: Solver, activities: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The weights of an offline readout, a row per target."""
    if not activities.any():
        raise ValidationError(
            "left every neuron silent, so no readout can be fitted", attr="inputs"
        )
    decoders, _ = solver(activities, targets, rng=np.random.RandomState(0))
    return decoders.T
