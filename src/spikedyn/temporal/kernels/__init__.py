"""Spike times, their gradients and training with Adam, as functions of plain arrays.

A network's `values` are one vector. The weights of each layer come first, with a row per input and
then a row per pulse. The pulse times of each layer follow, or one set that all layers share.

These functions only rearrange their arguments for the compiled loops in this folder: `layer` has
one layer's equations, `network` the passes through all layers and Adam, `storage` the arrays that
they work in, `special` exp and Lambert's W, and `simd` the vector type.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numba import objmode, types
from numba.extending import overload

from spikedyn.temporal.kernels import layer, network, special
from spikedyn.temporal.kernels.storage import (
    CHUNK,
    D_TIME,
    GRADIENT,
    LAST,
    SCALE,
    TIME,
    Layout,
    Rules,
    layout_of,
    padded,
)

Function = TypeVar("Function", bound=Callable)
VECTOR, MATRIX = types.float64[:], types.float64[:, :]


def _returns(kind: types.Type) -> Callable[[Function], Function]:
    """Let a user's Numba code call a function that returns this type, through the interpreter."""

    def register(function: Function) -> Function:
        def call(*args: object) -> object:
            with objmode(result=kind):
                result = function(*args)
            return result

        overload(function, strict=False)(lambda *_: call)
        return function

    return register


def _layout(values: np.ndarray, sizes: np.ndarray, rules: Rules) -> Layout:
    return layout_of(tuple(map(int, sizes)), rules.n_pulses, len(values))


def _arranged(
    times: np.ndarray, n: int, tau: float, theta: float = 1.0
) -> tuple[Layout, np.ndarray, np.ndarray]:
    """The layout and work space of a single layer of `n` neurons, with these inputs in order."""
    layout = layout_of((len(times), n), 0, len(times) * n)
    work, order = layout.space(1)
    work[TIME, 0, : len(times)] = times
    layer.arrange(layout.layers[0], work, order, 1, tau, theta)
    return layout, work, order


@_returns(types.none)
def lambert_w(x: np.ndarray, w: np.ndarray) -> None:
    """Write Lambert's W of `x` to `w`: the principal branch on [-1/e, 0], and -1 below that."""
    blocks = np.append(x, np.zeros(padded(len(x)) - len(x)))
    special.lambert_in_place(blocks)
    w[: len(x)] = blocks[: len(x)]


@_returns(types.intp[:])
def arrivals(times: np.ndarray) -> np.ndarray:
    """The indices of the inputs that fire, earliest first."""
    return np.argsort(times, kind="stable")[: np.count_nonzero(times < np.inf)]


@_returns(MATRIX)
def fire(
    times: np.ndarray, weights: np.ndarray, tau: float, theta: float, out: np.ndarray
) -> np.ndarray:
    """Write a layer's spike times to `out`, and return the record that `backpropagate` needs.

    A neuron fires at the first t with Σ wᵢ (t - tᵢ) exp(-τ (t - tᵢ)) = θ. That is t = B/A - W/τ,
    where A = Σ wᵢ exp(τtᵢ), B = Σ wᵢ tᵢ exp(τtᵢ) and W = W₀(-(τθ/A) exp(τB/A)). The record's rows
    are the rank of the last input before each spike (-1 if silent), and 1 / (A (1 + W)) with time
    counted from that input.
    """
    n = weights.shape[1]
    layout, work, order = _arranged(times, n, tau, theta)
    layer.fire(layout.layers[0], layout.pack(weights.ravel()), work, order, 1, tau, theta)
    neurons = work[:, 0, layout.layers[0]["above"] :][:, :n]
    out[:n] = neurons[TIME]
    return neurons[[LAST, SCALE]]


@_returns(VECTOR)
def backpropagate(
    times: np.ndarray,
    weights: np.ndarray,
    out: np.ndarray,
    record: np.ndarray,
    d_out: np.ndarray,
    tau: float,
    clip: float,
    d_weights: np.ndarray,
) -> np.ndarray:
    """Add a layer's weight gradient to `d_weights`, and return that of its input times."""
    n = weights.shape[1]
    layout, work, order = _arranged(times, n, tau)
    neurons = work[:, 0, layout.layers[0]["above"] :]
    neurons[LAST] = -1
    neurons[[TIME, D_TIME, LAST, SCALE], :n] = out[:n], d_out[:n], *record
    packed = layout.pack(weights.ravel(), 0, 0, 0)
    layer.backpropagate(layout.layers[0], packed, work, order, 1, 0, tau, clip, 0.0)
    d_weights += packed[GRADIENT, layout.slots].reshape(weights.shape)
    return work[D_TIME, 0, : len(times)]


@_returns(types.none)
def penalise(d_weights: np.ndarray, out: np.ndarray, penalty: float) -> None:
    """Subtract the penalty from the gradient of each weight into a silent neuron."""
    d_weights -= penalty * (out[: d_weights.shape[1]] == np.inf)


@_returns(types.Tuple((MATRIX, VECTOR)))
def layer_of(values: np.ndarray, sizes: np.ndarray, n_pulses: int, layer: int) -> tuple:
    """Views of a layer's weights and pulse times."""
    starts = np.append(0, np.cumsum((sizes[:-1] + n_pulses) * sizes[1:]))
    pulses = starts[-1] + layer * n_pulses * (len(values) > starts[-1] + n_pulses)
    weights = values[starts[layer] : starts[layer + 1]].reshape(-1, sizes[layer + 1])
    return weights, values[pulses : pulses + n_pulses]


@_returns(types.Tuple((types.List(types.float64[::1]), types.List(types.float64[:, ::1]))))
def forward(example: np.ndarray, values: np.ndarray, sizes: np.ndarray, rules: Rules) -> tuple:
    """The inputs to each layer (spike times, then pulses), and each layer's record."""
    times, records = [np.full(size + rules.n_pulses, np.inf) for size in sizes], []
    times[0][: sizes[0]] = example
    for depth, size in enumerate(sizes[:-1]):
        weights, times[depth][size:] = layer_of(values, sizes, rules.n_pulses, depth)
        records.append(fire(times[depth], weights, rules.tau, rules.threshold, times[depth + 1]))
    return times, records


@_returns(MATRIX)
def respond(
    examples: np.ndarray, values: np.ndarray, sizes: np.ndarray, rules: Rules
) -> np.ndarray:
    """The spike times of every neuron above the input, a row for each example."""
    layout = _layout(values, sizes, rules)
    packed, (work, order) = layout.pack(values), layout.space(len(examples))
    columns = np.concatenate([one["above"] + np.arange(one["neurons"]) for one in layout.layers])
    out = np.empty((len(examples), len(columns)))
    for start in range(0, len(examples), CHUNK):
        chunk = np.arange(start, min(start + CHUNK, len(examples)))
        network.forward(examples, chunk, layout.layers, packed, work, order, rules)
        out[start : start + CHUNK] = work[TIME, : len(chunk)].take(columns, axis=1)
    return out


@_returns(types.boolean)
def accumulate(
    example: np.ndarray,
    label: int,
    values: np.ndarray,
    sizes: np.ndarray,
    rules: Rules,
    gradient: np.ndarray,
) -> bool:
    """Return whether the example is misclassified, and add its gradient if it is to update."""
    layout = _layout(values, sizes, rules)
    packed = layout.pack(values, 0, 0, gradient)
    shared = np.arange(1), layout.layers, packed, *layout.space(1), rules
    network.forward(example[None], *shared)
    wrong = network.backward(np.array([label]), *shared)
    gradient[:] = packed[GRADIENT, layout.slots]
    return bool(wrong)


@_returns(types.none)
def adam(
    values: np.ndarray,
    gradient: np.ndarray,
    mean: np.ndarray,
    square: np.ndarray,
    count: int,
    step: int,
    rate: float,
) -> None:
    """Take Adam's `step`-th step along the mean of `count` summed gradients, and clear the sum."""
    packed = np.zeros((4, padded(len(values))))
    packed[:, : len(values)] = values, mean, square, gradient
    network.adam(packed, len(values), count, step, (float(rate), 0.0))
    values[:], mean[:], square[:], gradient[:] = packed[:, : len(values)]


@_returns(types.UniTuple(types.int64, 2))
def train(
    examples: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    state: np.ndarray,
    sizes: np.ndarray,
    rules: Rules,
    step: int,
) -> tuple[int, int]:
    """Train for one epoch in this order. The rows of `state` are the values and Adam's moments.

    Returns the number of mistakes, and the number of steps that Adam has now taken.
    """
    layout = _layout(state[0], sizes, rules)
    packed, space = layout.pack(*state, 0), layout.space(rules.batch_size)
    counts = network.epoch(examples, labels, order, layout.layers, packed, *space, rules, step)
    for row, source in zip(state, packed, strict=False):
        row[:] = source[layout.slots]
    return counts
