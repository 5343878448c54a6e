"""Compiled loops: spike times, their gradients, and an epoch of Adam.

They share one file because Numba's cache does not notice an edit to a callee in another.

A membrane is carried from one input to the next as its potential v and its current
a = sum(w exp(-tau age)). A time s later it stands at (v + a s) exp(-tau s). These are the A and B
of Comsa et al. with time counted from the latest input (A = a, B = -v), so nothing overflows.
A neuron that never fires has the time inf.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

compiled = njit(cache=True, error_model="numpy", fastmath={"contract", "reassoc"})

BRANCH_POINT = -1 / math.e
GRAZING = 1e-16  # the least 1 + W: it is 0 where a membrane only touches the threshold
BETA_1, BETA_2, EPSILON = 0.9, 0.999, 1e-8
NEGLIGIBLE = 1e-200  # a moment this small is zeroed before it turns denormal, and slow


class Rules(NamedTuple):
    """The hyperparameters, as `TemporalClassifier` describes them."""

    tau: float
    threshold: float
    clip: float
    penalty: float
    weight_rate: float
    pulse_rate: float
    n_pulses: int
    batch_size: int
    update_all: bool = False
    shared_pulses: bool = False


@compiled
def lambert_w(x: np.ndarray, w: np.ndarray) -> None:
    """Write to `w` the principal branch on [-1/e, 0], and -1 below that.

    SciPy's cannot be compiled in. Each pass covers all of `x`, so the exponentials overlap.
    """
    for k in range(len(x)):
        # Right at both ends and within 1% between, so two of Halley's cubic steps reach rounding.
        bounded = max(x[k], BRANCH_POINT)
        p = math.sqrt(max(2 * (math.e * bounded + 1), 0.0))
        w[k] = math.e * bounded / (1 + p / (1 + p * (1 / (math.e - 1) - math.sqrt(0.5))))
    for _ in range(2):
        for k in range(len(x)):
            if w[k] > 1e-6 - 1:
                residual, above = w[k] - x[k] * math.exp(-w[k]), w[k] + 1
                w[k] -= 2 * residual * above / (2 * above * above - (above + 1) * residual)


@compiled
def arrivals(times: np.ndarray) -> np.ndarray:
    """The indices of the inputs that fire, earliest first.

    Counting each one's predecessors vectorises, and so beats a sort at the sizes of a layer.
    """
    index, fired, n = np.empty(len(times), np.int64), np.empty(len(times)), 0
    for j in range(len(times)):
        index[n], fired[n] = j, times[j]
        n += times[j] < np.inf
    order, ties = np.empty(n, np.int64), np.zeros(n, np.int64)
    for j in range(n):
        earlier = 0
        for k in range(n):
            earlier += fired[k] < fired[j]
        order[earlier + ties[earlier]] = index[j]
        ties[earlier] += 1
    return order


@compiled
def fire(
    times: np.ndarray, weights: np.ndarray, tau: float, theta: float, out: np.ndarray
) -> np.ndarray:
    """Write a layer's spike times to `out`, and return the record that `backpropagate` needs.

    Its rows are the rank of the last input before each spike (-1 if silent), and 1 / (A (1 + W)).
    """
    n = weights.shape[1]
    order = arrivals(times)
    record = np.zeros((2, n))
    waiting, steady = n, tau * theta
    v, a, v_next = np.zeros(n), np.zeros(n), np.zeros(n)
    x, w, floor = np.zeros(n), np.zeros(n), np.zeros(n)  # firing raises a neuron's floor to inf
    may, who = np.zeros(n, np.int64), np.zeros(n, np.int64)
    for i in range(n):
        out[i], record[0, i], floor[i] = np.inf, -1, steady
    for rank in range(len(order)):
        now, row = times[order[rank]], weights[order[rank]]
        for i in range(n):
            a[i] += row[i]
        gap = times[order[rank + 1]] - now if rank + 1 < len(order) else np.inf
        if gap == 0:
            continue
        decay = math.exp(-tau * gap)
        kernel = gap * decay if decay > 0 else 0.0
        # A membrane at threshold rises only while a > tau theta. So it crosses within the gap
        # only if it ends above threshold, or if a falls through tau theta on the way.
        count = 0
        for i in range(n):
            v_next[i] = v[i] * decay + a[i] * kernel
            may[i] = (a[i] > floor[i]) & ((v_next[i] >= theta) | (a[i] * decay <= steady))
            count += may[i]
        if count:
            k = 0
            for i in range(n):
                if may[i]:
                    who[k], x[k] = i, -steady / a[i] * math.exp(-tau * v[i] / a[i])
                    k += 1
            lambert_w(x[:count], w)
            for k in range(count):
                i = who[k]
                if x[k] >= BRANCH_POINT or v_next[i] >= theta:
                    out[i] = now + min(max(-v[i] / a[i] - w[k] / tau, 0.0), gap)
                    record[0, i], record[1, i] = rank, 1 / (a[i] * max(1 + w[k], GRAZING))
                    floor[i], waiting = np.inf, waiting - 1
        if not waiting:
            break
        for i in range(n):
            v[i] = v_next[i]
            a[i] *= decay
    return record


@compiled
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
    """Add a layer's weight gradient to `d_weights`, and return that of its input times.

    With scale = exp(tau t_j) / (A (1 + W)) and age = t - t_j, the derivatives of a spike time t
    are -age scale by w_j, and w_j (1 - tau age) scale by t_j.
    """
    n = weights.shape[1]
    order = arrivals(times)
    last, latest = record[0], record[1]
    d_times, scale, age = np.zeros(len(times)), np.zeros(n), np.zeros(n)
    later = np.inf
    for rank in range(len(order) - 1, -1, -1):
        j = order[rank]
        now, row, d_row = times[j], weights[j], d_weights[j]
        decay, total = math.exp(-tau * (later - now)), 0.0
        for i in range(n):
            scale[i] = scale[i] * decay + latest[i] * (last[i] == rank)
            elapsed = out[i] - now
            age[i] = elapsed if last[i] >= rank else 0.0
        for i in range(n):
            d_row[i] += d_out[i] * max(-age[i] * scale[i], -clip)
        for i in range(n):
            total += d_out[i] * min(max(row[i] * (1 - tau * age[i]) * scale[i], -clip), clip)
        d_times[j], later = total, now
    return d_times


@compiled
def penalise(d_weights: np.ndarray, out: np.ndarray, penalty: float) -> None:
    """Subtract the penalty from the gradient of each weight into a silent neuron."""
    rows, n = d_weights.shape
    silent = 0
    for i in range(n):
        silent += out[i] == np.inf
    for j in range(rows if silent else 0):
        for i in range(n):
            d_weights[j, i] -= penalty * (out[i] == np.inf)


@compiled
def weights_below(sizes: np.ndarray, n_pulses: int, layer: int) -> int:
    """How many weights the layers before this one have."""
    count = 0
    for below in range(layer):
        count += (sizes[below] + n_pulses) * sizes[below + 1]
    return count


@compiled
def layer_of(values: np.ndarray, sizes: np.ndarray, n_pulses: int, layer: int) -> tuple:
    """Views of a layer's weights and pulse times.

    All weights come first. Then come the pulses of each layer, or one set that they all share.
    """
    start = weights_below(sizes, n_pulses, layer)
    end = weights_below(sizes, n_pulses, len(sizes) - 1)
    rows, columns = sizes[layer] + n_pulses, sizes[layer + 1]
    pulses = end if len(values) == end + n_pulses else end + layer * n_pulses
    weights = values[start : start + rows * columns].reshape(rows, columns)
    return weights, values[pulses : pulses + n_pulses]


@compiled
def forward(example: np.ndarray, values: np.ndarray, sizes: np.ndarray, rules: Rules) -> tuple:
    """Each layer's spike times, followed by the next one's pulses; and the layers' records."""
    times = [np.full(size + rules.n_pulses, np.inf) for size in sizes]
    for j in range(sizes[0]):
        times[0][j] = example[j]
    records = []
    for layer in range(len(sizes) - 1):
        weights, pulses = layer_of(values, sizes, rules.n_pulses, layer)
        for j in range(rules.n_pulses):
            times[layer][sizes[layer] + j] = pulses[j]
        records.append(fire(times[layer], weights, rules.tau, rules.threshold, times[layer + 1]))
    return times, records


@compiled
def respond(
    examples: np.ndarray, values: np.ndarray, sizes: np.ndarray, rules: Rules
) -> np.ndarray:
    """The spike times of every neuron above the input, a row for each example."""
    out = np.empty((len(examples), sizes[1:].sum()))
    for index in range(len(examples)):
        times, column = forward(examples[index], values, sizes, rules)[0], 0
        for layer in range(1, len(sizes)):
            for i in range(sizes[layer]):
                out[index, column + i] = times[layer][i]
            column += sizes[layer]
    return out


@compiled
def accumulate(
    example: np.ndarray,
    label: int,
    values: np.ndarray,
    sizes: np.ndarray,
    rules: Rules,
    gradient: np.ndarray,
) -> bool:
    """Whether the example is misclassified. If it counts, add its gradient and its penalty."""
    times, records = forward(example, values, sizes, rules)
    outputs, winner = times[-1], 0
    for i in range(sizes[-1]):
        winner = i if outputs[i] < outputs[winner] else winner
    wrong = winner != label or outputs[winner] == np.inf
    if not (wrong or rules.update_all):
        return False
    # The cross-entropy of softmax(-t) has the gradient target - p.
    d_out, total = np.zeros(sizes[-1]), 0.0
    for i in range(sizes[-1]):
        d_out[i] = math.exp(outputs[winner] - outputs[i]) if outputs[i] < np.inf else 0.0
        total += d_out[i]
    for i in range(sizes[-1]):
        d_out[i] = (i == label) - d_out[i] / max(total, 1.0)
    for layer in range(len(sizes) - 2, -1, -1):
        weights = layer_of(values, sizes, rules.n_pulses, layer)[0]
        d_weights, d_pulses = layer_of(gradient, sizes, rules.n_pulses, layer)
        out, record = times[layer + 1], records[layer]
        d_out = backpropagate(
            times[layer], weights, out, record, d_out, rules.tau, rules.clip, d_weights
        )
        for j in range(rules.n_pulses):
            d_pulses[j] += d_out[sizes[layer] + j]
        penalise(d_weights, out, rules.penalty)
    return wrong


@compiled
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
    rate /= 1 - math.pow(BETA_1, step)
    share, unbias = 1 / count, 1 / (1 - math.pow(BETA_2, step))
    for i in range(len(values)):
        g, gradient[i] = gradient[i] * share, 0.0
        m = BETA_1 * mean[i] + (1 - BETA_1) * g
        s = BETA_2 * square[i] + (1 - BETA_2) * g * g
        mean[i] = m if abs(m) > NEGLIGIBLE else 0.0
        square[i] = s if s > NEGLIGIBLE else 0.0
        # The authors' program has ε inside the root, where Kingma and Ba add it after.
        values[i] -= rate * m / math.sqrt(s * unbias + EPSILON)


@compiled
def train(
    examples: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    state: np.ndarray,
    sizes: np.ndarray,
    rules: Rules,
    step: int,
) -> tuple[int, int]:
    """One pass in the given order; `state` has the values and Adam's two moments as its rows.

    Returns the number of mistakes, and the number of steps that Adam has now taken.
    """
    values, mean, square = state[0], state[1], state[2]
    gradient = np.zeros(len(values))
    k = weights_below(sizes, rules.n_pulses, len(sizes) - 1)
    mistakes = 0
    for start in range(0, len(order), rules.batch_size):
        batch, wrong = order[start : start + rules.batch_size], 0
        for index in batch:
            wrong += accumulate(examples[index], labels[index], values, sizes, rules, gradient)
        count = len(batch) if rules.update_all else wrong
        if count:
            mistakes, step = mistakes + wrong, step + 1
            adam(values[:k], gradient[:k], mean[:k], square[:k], count, step, rules.weight_rate)
            adam(values[k:], gradient[k:], mean[k:], square[k:], count, step, rules.pulse_rate)
            for j in range(k, len(values)):
                values[j] = max(values[j], 0.0)
    return mistakes, step
