"""The forward and backward passes through all layers, Adam's update, and an epoch of training."""

import math

import numpy as np

from spikedyn.compiled.vectors import maximum, sqrt, where
from spikedyn.temporal.kernels.layer import arrange, backpropagate, fire
from spikedyn.temporal.kernels.simd import WIDTH, at, compiled, every, load, store
from spikedyn.temporal.kernels.storage import D_TIME, GRADIENT, MEAN, SQUARE, TIME, VALUE, Rules

BETA_1, BETA_2, EPSILON = 0.9, 0.999, 1e-8
NEGLIGIBLE = 1e-200  # a moment this small is zeroed before it turns denormal, and slow


@compiled
def forward(
    examples: np.ndarray,
    chunk: np.ndarray,
    layers: np.ndarray,
    packed: np.ndarray,
    work: np.ndarray,
    arrivals: np.ndarray,
    rules: Rules,
) -> None:
    """Fill the work space with the spikes of the examples that `chunk` lists."""
    for e in range(len(chunk)):
        index, times = chunk[e], at(work, (TIME, e, 0))
        for j in range(layers[0].inputs):
            times[j] = examples[index, j]
    for depth in range(len(layers)):
        layer = layers[depth]
        for e in range(len(chunk)):
            for j in range(rules.n_pulses):
                work[TIME, e, layer.below + layer.inputs + j] = packed[VALUE, layer.pulses + j]
        arrange(layer, work, arrivals, len(chunk), rules.tau, rules.threshold)
        fire(layer, packed, work, arrivals, len(chunk), rules.tau, rules.threshold)


@compiled
def backward(
    labels: np.ndarray,
    chunk: np.ndarray,
    layers: np.ndarray,
    packed: np.ndarray,
    work: np.ndarray,
    arrivals: np.ndarray,
    rules: Rules,
) -> int:
    """After `forward`, add the gradient of each example that counts, and return the mistakes."""
    first, mistakes, counted = layers[-1].above, 0, 0
    end = first + layers[-1].neurons
    for e in range(len(chunk)):
        label, winner = first + labels[chunk[e]], first
        for i in range(first, end):
            winner = i if work[TIME, e, i] < work[TIME, e, winner] else winner
        earliest, total = work[TIME, e, winner], 0.0
        wrong = winner != label or earliest == np.inf
        if wrong or rules.update_all:
            mistakes, counted = mistakes + wrong, counted | 1 << e
            # The cross-entropy of softmax(-t) has the gradient target - p.
            for i in range(first, end):
                time = work[TIME, e, i]
                work[D_TIME, e, i] = math.exp(earliest - time) if time < np.inf else 0.0
                total += work[D_TIME, e, i]
            for i in range(first, end):
                work[D_TIME, e, i] = (i == label) - work[D_TIME, e, i] / (total if total else 1.0)
    for depth in range(len(layers) - 1 if counted else -1, -1, -1):
        layer = layers[depth]
        wanted = 0 if depth else layer.inputs  # an example's own times need no gradient
        backpropagate(
            layer, packed, work, arrivals, counted, wanted, rules.tau, rules.clip, rules.penalty
        )
        for e in range(len(chunk)):
            for j in range(rules.n_pulses):
                change = work[D_TIME, e, layer.below + layer.inputs + j]
                packed[GRADIENT, layer.pulses + j] += change
    return mistakes


@compiled
def adam(
    packed: np.ndarray, pulses: int, count: int, step: int, rates: tuple[float, float]
) -> None:
    """Take Adam's `step`-th step along the mean of `count` summed gradients, and clear the sum.

    The second rate is for the places from `pulses` on, which stay at 0 or above.
    """
    share, warm = 1 / count, 1 / (1 - math.pow(BETA_1, step))
    unbias = 1 / (1 - math.pow(BETA_2, step))
    values, gradient = at(packed, (VALUE, 0)), at(packed, (GRADIENT, 0))
    mean, square = at(packed, (MEAN, 0)), at(packed, (SQUARE, 0))
    for i in range(0, packed.shape[1], WIDTH):
        rate, least = (rates[0], -np.inf) if i < pulses else (rates[1], 0.0)
        g = load(gradient, i) * share
        m = BETA_1 * load(mean, i) + (1 - BETA_1) * g
        s = BETA_2 * load(square, i) + (1 - BETA_2) * g * g
        store(gradient, i, every(0.0))
        store(mean, i, where(maximum(m, 0.0 - m) > NEGLIGIBLE, m, 0.0))
        store(square, i, where(s > NEGLIGIBLE, s, 0.0))
        # The authors' program has ε inside the root, where Kingma and Ba add it after.
        moved = load(values, i) - rate * warm * m / sqrt(s * unbias + EPSILON)
        store(values, i, maximum(least, moved))


@compiled
def epoch(
    examples: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    layers: np.ndarray,
    packed: np.ndarray,
    work: np.ndarray,
    arrivals: np.ndarray,
    rules: Rules,
    step: int,
) -> tuple[int, int]:
    """Train on the examples in this order. Return the mistakes and Adam's total of steps."""
    mistakes, room = 0, work.shape[1]
    for start in range(0, len(order), rules.batch_size):
        batch, wrong = order[start : start + rules.batch_size], 0
        for first in range(0, len(batch), room):
            chunk = batch[first : first + room]
            forward(examples, chunk, layers, packed, work, arrivals, rules)
            wrong += backward(labels, chunk, layers, packed, work, arrivals, rules)
        count = len(batch) if rules.update_all else wrong
        if count:
            mistakes, step = mistakes + wrong, step + 1
            adam(packed, layers[0].pulses, count, step, (rules.weight_rate, rules.pulse_rate))
    return mistakes, step
