"""Kernels that advance the clock, play inputs, record probes and check signals.

A queue is three integers: the address of its rows, how many are used, and how many there are.
"""

import numpy as np

from spikedyn.engine.kernels.linear import copy
from spikedyn.engine.kernels.primitives import (
    Floats,
    Integers,
    exact_kernel,
    floats,
    inlined,
    kernel,
)


@inlined
def tick(step: Integers, time: Floats, dt: float) -> None:
    step[0] += 1
    time[0] = step[0] * dt


@exact_kernel
def look_up(n: int, y: Floats, rows: Floats, count: int, t: float, p: Floats) -> None:
    """Show each row for `p[1]` seconds or, if that is 0, the row nearest the step; `p[0]` is dt."""
    index = (t - p[0]) / p[1] + 1e-7 if p[1] else np.floor(t / p[0] + 0.5)
    first = int(index) % count * n
    for i in range(n):
        y[i] = rows[first + i]


@inlined
def play(n: int, y: Floats, queue: Integers) -> bool:
    if queue[1] >= queue[2]:
        return False
    copy(n, y, floats(queue[0] + 8 * n * queue[1]))
    queue[1] += 1
    return True


@inlined
def record(n: int, x: Floats, queue: Integers, period: float, step: Integers) -> bool:
    if period == 1 or step[0] % period < 1:
        if queue[1] >= queue[2]:
            return False
        copy(n, floats(queue[0] + 8 * n * queue[1]), x)
        queue[1] += 1
    return True


@kernel
def finite(n: int, x: Floats) -> bool:
    count = 0
    for i in range(n):
        count += abs(x[i]) < np.inf
    return count == n


@kernel
def unchanged(n: int, words: Integers, known: Integers) -> bool:
    """Whether a 64-bit hash of the words is the `known` one, which it then replaces.

    The product of each word's halves, offset by its place, makes swaps and changes of sign show.
    """
    total, key, half = np.uint64(0), np.uint64(0), np.uint64(32)
    for i in range(n):
        key += np.uint64(0x1E3779B97F4A7C15)
        word = np.uint64(words[i]) ^ key
        total += (word >> half) * (word & np.uint64(0xFFFFFFFF)) + word
    before, known[0] = known[0], np.int64(total)
    return before == known[0]
