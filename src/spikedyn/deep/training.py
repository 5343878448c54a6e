"""Training a stack with Adam on the mean squared error."""

import sys
import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.deep.checkpoints import Checkpoints, digest, leaves, rebuilt
from spikedyn.deep.delay import DelayCells
from spikedyn.deep.layers import Weights
from spikedyn.deep.runners import Examples, Runner, batches, runner
from spikedyn.deep.stack import Stack
from spikedyn.utils import checks

HISTORY = ("training_loss", "validation_loss", "cpu_seconds", "wall_seconds")


@dataclass(frozen=True)
class Fit:
    """The outcome of `fit`.

    Attributes
    ----------
    weights
        After the last epoch.
    best_weights, best_epoch
        The weights with the least validation loss, and their epoch, counted from 1.
    history
        Arrays with a value per epoch: ``epoch``, ``training_loss`` (the mean over its batches,
        each before its update), ``validation_loss``, ``cpu_seconds`` and ``wall_seconds``.
    """

    weights: Weights
    best_weights: Weights
    best_epoch: int
    history: dict[str, np.ndarray]


class _Adam(NamedTuple):
    count: Any
    mu: Weights
    nu: Weights


class _State(NamedTuple):
    weights: Weights
    best_weights: Weights
    adam: list[_Adam]  # the checkpoint format names these arrays as parts of a list of one
    history: np.ndarray


def _update(weights: Weights, adam: _Adam, gradient: Weights, rate: float) -> tuple[Weights, _Adam]:
    """A step of Adam, with Keras's epsilon."""
    count = int(adam.count) + 1
    w, g, mu, nu = (dict(leaves(tree)) for tree in (weights, gradient, adam.mu, adam.nu))
    for name, slope in g.items():
        mu[name] = 0.9 * mu[name] + 0.1 * slope
        nu[name] = 0.999 * nu[name] + 0.001 * slope**2
        spread = np.sqrt(nu[name] / (1 - 0.999**count)) + 1e-7
        w[name] = w[name] - rate / (1 - 0.9**count) * mu[name] / spread
    weights, first, second = (rebuilt(weights, flat.__getitem__) for flat in (w, mu, nu))
    return weights, _Adam(count, first, second)


def fit(
    stack: Stack,
    weights: Weights,
    training: tuple[ArrayLike, ArrayLike],
    validation: tuple[ArrayLike, ArrayLike],
    *,
    epochs: int,
    batch_size: int = 32,
    learning_rate: float = 1e-3,
    seed: int = 0,
    checkpoint: str | Path | None = None,
    progress: Callable[[int, int], None] | None = None,
    verbose: bool = True,
) -> Fit:
    """Train by backpropagation through whole sequences.

    Parameters
    ----------
    stack, weights
        The model and its initial weights, which are not modified.
    training, validation
        Each a pair of inputs and targets, of shape (sequences, steps, features).
    epochs
        The total, including any that `checkpoint` already holds.
    batch_size, learning_rate
        Sequences per update, and Adam's step size.
    seed
        For the order of the sequences, which is drawn anew each epoch.
    checkpoint
        A folder in which every epoch is saved. The same call, or one with more epochs, continues
        from there to exactly the weights that an uninterrupted run reaches.
    progress
        Called with the epochs done and their total, after each is saved.
    verbose
        Whether to print a line per epoch to standard error.

    Raises
    ------
    FloatingPointError
        If a loss or a weight stops being finite. The last good checkpoint is kept.
    """
    epochs = checks.integer("epochs", epochs)
    size = checks.integer("batch_size", batch_size)
    rate = checks.positive("learning_rate", learning_rate)
    seed = checks.integer("seed", seed, least=0)
    train, held = _examples(stack, training, "training"), _examples(stack, validation, "validation")
    for examples in (train, held):
        weights = stack._checked(weights, examples.inputs.shape[-1])

    zeros = [{name: np.zeros_like(w) for name, w in own.items()} for own in weights]
    state = _State(weights, weights, [_Adam(0, zeros, zeros)], np.empty((0, 4)))
    saved = None
    if checkpoint is not None:
        identity = {"layers": stack.layers, "batch_size": size, "learning_rate": rate, "seed": seed}
        identity |= {"initial weights": digest(weights), "data": _data_digest(stack, train, held)}
        saved = Checkpoints(checkpoint, identity)
        state = saved.restore(state, epochs)

    run = runner(stack.layers, train.inputs.shape, learning=True)
    for epoch in range(len(state.history) + 1, epochs + 1):
        order = np.random.default_rng([seed, epoch]).permutation(len(train.inputs))
        with np.errstate(all="ignore"):  # divergence is reported below
            state = _epoch(run, state, train, held, batches(order, size), size, float(rate))
        training_loss, validation_loss, _, seconds = state.history[-1]
        losses = f"training loss {training_loss:.4g}, validation loss {validation_loss:.4g}"
        if not all(np.isfinite(a).all() for _, a in leaves(state)):
            kept = f"; {saved.latest} is kept" if saved and saved.latest else ""
            raise FloatingPointError(
                f"{stack.name} diverged in epoch {epoch} ({losses}){kept}; "
                "lower the learning rate or rescale the data"
            )
        if saved:
            saved.save(state, epoch)
        if verbose:
            line = f"{stack.name}: epoch {epoch}/{epochs}, {losses}, {seconds:.2f} s"
            print(line, file=sys.stderr, flush=True)
        if progress:
            progress(epoch, epochs)

    history = {"epoch": np.arange(1, epochs + 1)} | dict(zip(HISTORY, state.history.T, strict=True))
    last, best = deepcopy(state.weights), deepcopy(state.best_weights)
    return Fit(last, best, int(history["validation_loss"].argmin()) + 1, history)


def _examples(stack: Stack, pair: Any, role: str) -> Examples:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise ValidationError("must be a pair (inputs, targets)", role)
    return stack._examples(pair[0], pair[1], f"{role} ")


def _data_digest(stack: Stack, *sets: Examples) -> str:
    """A hash of the data. The checkpoint format fixes the padding, which has no other use."""
    run = 128 if any(isinstance(layer, DelayCells) for layer in stack.layers) else 20

    def padded(x: np.ndarray) -> np.ndarray:
        count, steps, features = x.shape
        return np.pad(x, [(0, 0), (0, -steps % run), (0, 0)]).reshape(count, -1, run, features)

    return digest([(padded(x), padded(y), x.shape[1]) for x, y in sets])


def _epoch(
    run: Runner,
    state: _State,
    train: Examples,
    held: Examples,
    shuffled: list[np.ndarray],
    size: int,
    rate: float,
) -> _State:
    """Update the weights on each of the `shuffled` batches, and then validate them."""
    cpu, wall = time.process_time(), time.perf_counter()
    weights, (adam,) = state.weights, state.adam
    training = 0.0
    for rows in shuffled:
        loss, gradient = run.loss_and_gradient(weights, train, rows)
        weights, adam = _update(weights, adam, gradient, rate)
        training += loss * len(rows) / len(train.inputs)
    validation = run.loss(weights, held, size)
    best = weights if validation < state.history[:, 1].min(initial=np.inf) else state.best_weights
    row = [training, validation, time.process_time() - cpu, time.perf_counter() - wall]
    return _State(weights, best, [adam], np.vstack([state.history, row]))
