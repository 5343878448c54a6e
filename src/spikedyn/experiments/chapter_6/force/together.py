"""`Force` and `FullForce` of tanh units for several targets at once, without a simulator.

The networks differ only in their targets, so each pass over the random weights serves them all.
Both functions train while `targets` last, and give a column of outputs for each after that.
"""

import numpy as np
from nengo.solvers import Solver

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.experiments.chapter_6.force.deferred import DeferredRLS
from spikedyn.experiments.chapter_6.force.kernels import LINE, kernel, times_many, times_one
from spikedyn.experiments.chapter_6.force.params import Params
from spikedyn.networks.force import fit
from spikedyn.networks.trainable import Trainable

_MOST_BYTES = 2**28


def group_size(p: Params) -> int:
    """How many targets to give at once: the 4 that share a pass, if memory allows."""
    each = 8 * p.n_neurons * max(p.n_neurons, round(p.train / p.dt))
    return min(max(_MOST_BYTES // each, 1), 4)


class _Pools:
    """Copies of a network's pool, at rest, padded with silent units as `kernels` needs."""

    def __init__(self, p: Params, network: Trainable, copies: int) -> None:
        n = p.n_neurons
        self.size = size = n + -n % LINE
        self._x, self.r, self.drive = aligned_zeros((3, copies, size))
        self._input, self._feedback = aligned_zeros((2, size))
        self._input[:n], self._feedback[:n] = network.W_in[:, 0], network.W_feedback[:, 0]
        self._rate = -np.expm1(-p.dt / p.tau)

    def advance(self, u: float) -> None:
        """Take a step under `drive` and the input."""
        _lowpass(self._x, self.drive, self._input, u, self._rate)
        np.tanh(self._x, out=self.r)


class _RandomPools(_Pools):
    """Pools that have the random weights, and each get a value through the feedback weights."""

    def __init__(self, p: Params, network: Trainable, copies: int) -> None:
        super().__init__(p, network, copies + -copies % 4)
        self._W, self._backwards = aligned_zeros((self.size, self.size)), False
        self._W[: p.n_neurons, : p.n_neurons] = network.W_random

    def step(self, u: float, fed_back: np.ndarray) -> None:
        self._backwards = not self._backwards
        times_many(self._W, self.r, self.drive, self._backwards)
        self.drive[: len(fed_back)] += fed_back[:, None] * self._feedback
        self.advance(u)


@kernel
def _lowpass(x: np.ndarray, drive: np.ndarray, W_in: np.ndarray, u: float, rate: float) -> None:
    for i in range(len(x)):
        for j in range(len(W_in)):
            x[i, j] += rate * (drive[i, j] + u * W_in[j] - x[i, j])


def force(p: Params, network: Trainable, u: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Classic FORCE, with the random weights of `network`."""
    split, count = targets.shape
    pools = _RandomPools(p, network, count)
    learners = [DeferredRLS(pools.size, 4, p.learning_rate) for _ in range(count)]
    wanted, given = aligned_zeros((2, count, 4))  # only the first of a learner's outputs is used
    parts = list(zip(learners, pools.r, wanted, given, strict=False))
    for value, row in zip(u, targets, strict=False):
        wanted[:, 0] = row
        for learner, r, target, out in parts:
            learner.step(r, target, out)
        pools.step(value, given[:, 0])
    readouts = np.array([learner.weights()[0] for learner in learners])
    outputs = np.empty((len(u) - split, count))
    for value, out in zip(u[split:], outputs, strict=True):
        pools.step(value, np.einsum("ij,ij->i", readouts, pools.r[:count], out=out))
    return outputs


def full_force(
    p: Params, network: Trainable, u: np.ndarray, targets: np.ndarray, solver: Solver
) -> np.ndarray:
    """Full-FORCE, with the random weights of `network`. The teachers need no student."""
    split, count = targets.shape
    teachers = _RandomPools(p, network, count)
    drives = np.empty((count, split, teachers.size))
    for t, row in enumerate(targets):
        teachers.step(u[t], row)
        drives[:, t] = teachers.drive[:count]
    outputs = np.empty((len(u) - split, count))
    for wanted, target, output in zip(drives, targets.T, outputs.T, strict=True):
        student = _Pools(p, network, 1)
        learner = DeferredRLS(student.size, student.size, p.learning_rate)
        r, drive, activities = student.r[0], student.drive[0], np.empty((len(u), p.n_neurons))
        for t, value in enumerate(u):
            activities[t] = r[: p.n_neurons]
            if t < split:
                learner.step(r, wanted[t], drive)
            else:
                times_one(learner.weights(), r, drive, t % 2 == 1)
            student.advance(value)
        output[:] = activities[split:] @ fit(solver, activities[:split], target[:, None])[0]
    return outputs
