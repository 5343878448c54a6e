"""One layer's spike times and their gradients, in the arrays of `storage`.

A membrane is carried from one input to the next as its potential v and its current
a = sum(w exp(-tau age)). A time s later it stands at (v + a s) exp(-tau s). These are the A and B
of Comsa et al. with time counted from the latest input (A = a, B = -v), so nothing overflows.
A neuron that never fires has the time inf.
"""

from typing import Any

import numpy as np

from spikedyn.compiled.vectors import bits, fma, largest, maximum, minimum, total, where
from spikedyn.temporal.kernels.simd import (
    WIDTH,
    at,
    compiled,
    count_from,
    every,
    inlined,
    load,
    prefetch,
    store,
)
from spikedyn.temporal.kernels.special import BRANCH_POINT, exp, lambert
from spikedyn.temporal.kernels.storage import (
    BAR,
    CHUNK,
    D_TIME,
    DECAY,
    GRADIENT,
    KERNEL,
    LAST,
    NOW,
    SCALE,
    TIME,
    VALUE,
)

GRAZING = 1e-16  # the least 1 + W: it is 0 where a membrane only touches the threshold


@inlined
def _fetch_next(block: Any, rows: int, e: int) -> None:
    """Ask for an example's share of the next block, whose rows will be read in no fixed order."""
    share = WIDTH * rows // CHUNK
    for place in range(e * share, (e + 1) * share - 7, 8):
        prefetch(block, WIDTH * rows + place)


@compiled
def arrange(
    layer: Any, work: np.ndarray, arrivals: np.ndarray, examples: int, tau: float, theta: float
) -> None:
    """Put each example's inputs in order of arrival, and describe the gap from each to the next.

    An input's rank is the count of earlier ones. Counting vectorises, and so beats a sort.
    """
    below, rows = layer.below, layer.rows
    index, ties = at(arrivals, (len(arrivals) - 2, below)), at(arrivals, (len(arrivals) - 1, below))
    for e in range(examples):
        times, order = at(work, (TIME, e, below)), at(arrivals, (e, below))
        now, decays = at(work, (NOW, e, below)), at(work, (DECAY, e, below))
        kernels, bars = at(work, (KERNEL, e, below)), at(work, (BAR, e, below))
        fired, ranks, count = decays, kernels, 0  # scratch space until the order is known
        for j in range(rows):
            time = times[j]
            index[count], ties[count], fired[count] = j, 0, time
            count += time < np.inf
        fired[count] = np.inf
        for first in range(0, count, WIDTH):
            own, even, odd = load(fired, first), every(0.0), every(0.0)
            for k in range(0, count, 2):
                even = even + where(fired[k] < own, 1.0, 0.0)
                odd = odd + where(fired[k + 1] < own, 1.0, 0.0)
            store(ranks, first, even + odd)
        for k in range(count):
            tied = int(ranks[k])
            rank = tied + ties[tied]
            ties[tied], order[rank + 1], now[rank] = rank - tied + 1, index[k], fired[k]
        order[0], now[count] = count, np.inf
        for first in range(0, count, WIDTH):
            gap = load(now, first + 1) - load(now, first)
            decay = exp(-tau * gap)
            kernel = where(decay > 0.0, gap * decay, 0.0)
            # A time s after its peak, a membrane stands at (1 + tau s) exp(-tau s) of it.
            bar = theta * minimum(decay + tau * kernel, 1.0)
            store(decays, first, decay)
            store(kernels, first, kernel)
            store(bars, first, where(gap > 0.0, bar, np.inf))


@compiled
def fire(
    layer: Any,
    packed: np.ndarray,
    work: np.ndarray,
    arrivals: np.ndarray,
    examples: int,
    tau: float,
    theta: float,
) -> None:
    """Write the TIME, LAST and SCALE of each neuron, after `arrange` has ordered the inputs."""
    below, steady = layer.below, tau * theta
    for first in range(0, layer.neurons, WIDTH):
        weights = at(packed, (VALUE, layer.weights + first * layer.rows))
        column, real = layer.above + first, count_from(first) < layer.neurons
        for e in range(examples):
            _fetch_next(weights, layer.rows, e)
            order, now = at(arrivals, (e, below)), at(work, (NOW, e, below))
            decays, kernels = at(work, (DECAY, e, below)), at(work, (KERNEL, e, below))
            bars, decay = at(work, (BAR, e, below)), 0.0
            v, a = where(real, 0.0, -np.inf), every(0.0)  # v is -inf once the neuron has fired
            v_last = since = gap = every(0.0)
            a_last, last = every(1.0), every(-1.0)
            for rank in range(order[0]):
                a = fma(a, decay, load(weights, WIDTH * order[rank + 1]))
                decay, before = decays[rank], v
                v = fma(v, decay, a * kernels[rank])
                if not bits(v >= bars[rank]):
                    continue
                # A membrane at threshold rises only while a > tau theta. So it crosses within the
                # gap only if it ends above threshold, or if a falls through tau theta on the way.
                near = (v >= bars[rank]) & (a > steady)
                fired, peaked = near & (v >= theta), near & (v < theta) & (a * decay <= steady)
                if bits(peaked):
                    fired = fired | peaked & (-steady / a * exp(-tau * before / a) >= BRANCH_POINT)
                v_last, a_last = where(fired, before, v_last), where(fired, a, a_last)
                last, since = where(fired, rank, last), where(fired, now[rank], since)
                gap, v = where(fired, now[rank + 1] - now[rank], gap), where(fired, -np.inf, v)
                if not bits(v > -np.inf):
                    break
            lead, silent = v_last / a_last, last < 0.0
            w = lambert(-steady / a_last * exp(-tau * lead))
            time = since + minimum(maximum(w * (-1 / tau) - lead, 0.0), gap)
            scale = 1.0 / (a_last * maximum(w + 1.0, GRAZING))
            store(at(work, (TIME, e, 0)), column, where(silent, np.inf, time))
            store(at(work, (LAST, e, 0)), column, last)
            store(at(work, (SCALE, e, 0)), column, where(silent, 0.0, scale))


@compiled
def backpropagate(
    layer: Any,
    packed: np.ndarray,
    work: np.ndarray,
    arrivals: np.ndarray,
    counted: int,
    wanted: int,
    tau: float,
    clip: float,
    penalty: float,
) -> None:
    """Add to the weights' GRADIENT, and write the D_TIME of the inputs from `wanted` on.

    The bits of `counted` say which examples take part. With scale = exp(tau t_j) / (A (1 + W)) and
    age = t - t_j, the derivatives of a spike time t are -age scale by w_j, and
    w_j (1 - tau age) scale by t_j. Each weight into a silent neuron gets the penalty.
    """
    below, rows = layer.below, layer.rows
    for e in range(work.shape[1]):
        d_times = at(work, (D_TIME, e, below))
        for j in range(wanted, rows):
            d_times[j] = 0.0
    for first in range(0, layer.neurons, WIDTH):
        block, column = layer.weights + first * rows, layer.above + first
        weights, gradient = at(packed, (VALUE, block)), at(packed, (GRADIENT, block))
        real, penalties = count_from(first) < layer.neurons, every(0.0)
        for e in range(work.shape[1]):
            if not counted >> e & 1:
                continue
            _fetch_next(gradient, rows, e)
            order, d_times = at(arrivals, (e, below)), at(work, (D_TIME, e, below))
            now, decays = at(work, (NOW, e, below)), at(work, (DECAY, e, below))
            last = load(at(work, (LAST, e, 0)), column)
            latest, scale = load(at(work, (SCALE, e, 0)), column), every(0.0)
            out = where(last < 0.0, 0.0, load(at(work, (TIME, e, 0)), column))
            d_out = where(real, load(at(work, (D_TIME, e, 0)), column), 0.0)
            penalties = where(real & (last < 0.0), penalties + penalty, penalties)
            for rank in range(int(largest(last)), -1, -1):
                j, age = order[rank + 1], out - now[rank]
                scale = fma(scale, decays[rank], where(last == rank, latest, 0.0))
                change = d_out * minimum(age * scale, clip)
                store(gradient, WIDTH * j, load(gradient, WIDTH * j) - change)
                if j >= wanted:
                    slope = load(weights, WIDTH * j) * (1.0 - tau * age) * scale
                    d_times[j] += total(d_out * minimum(maximum(slope, -clip), clip))
        if bits(penalties > 0.0):
            for j in range(rows):
                store(gradient, WIDTH * j, load(gradient, WIDTH * j) - penalties)
