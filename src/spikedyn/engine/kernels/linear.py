"""Copies, products and filters. Each adds to `y` or sets it, as its name says."""

from spikedyn.compiled.vectors import bits
from spikedyn.engine.kernels.primitives import Floats, Integers, inlined, kernel, summing_kernel
from spikedyn.engine.kernels.vectors import every, load, lowest_bit, pick, store
from spikedyn.engine.opcodes import LANES


@inlined
def fill(n: int, y: Floats, value: float) -> None:
    for i in range(n):
        y[i] = value


@inlined
def copy(n: int, y: Floats, x: Floats) -> None:
    for i in range(n):
        y[i] = x[i]


@inlined
def add_scaled(n: int, y: Floats, x: Floats, scale: float) -> None:
    for i in range(n):
        y[i] += scale * x[i]


@kernel
def add_product(n: int, y: Floats, a: Floats, x: Floats) -> None:
    for i in range(n):
        y[i] += a[i] * x[i]


@kernel
def move(n: int, y: Floats, x: Floats, to: Integers, of: Integers, add: int) -> None:
    for i in range(n):
        y[to[i]] = y[to[i]] + x[of[i]] if add else x[of[i]]


@kernel
def add_picked(n: int, y: Floats, a: Floats, x: Floats, of: Integers) -> None:
    """A matrix with one entry in each row, such as axis-aligned encoders."""
    for i in range(n):
        y[i] += a[i] * x[of[i]]


@kernel
def add_nearby(
    n: int,
    y: Floats,
    a: Floats,
    x: Floats,
    lanes: Integers,
    starts: Integers,
    padded: Floats,
    m: int,
) -> None:
    """As `add_picked`, where each vector of rows picks `lanes` from one vector of `x`."""
    copy(m, padded, x)
    whole = n // LANES
    for k in range(whole):
        i = k * LANES
        picked = pick(load(padded, starts[k], LANES), lanes, i)
        store(y, i, LANES, load(y, i, LANES) + load(a, i, LANES) * picked)
    for i in range(whole * LANES, n):
        y[i] += a[i] * x[starts[whole] + lanes[i]]


@kernel
def nonzero(m: int, x: Floats, events: Integers) -> int:
    """List the places where `x` is not zero, and say how many there are."""
    count = 0
    for first in range(0, m, 64):
        word = 0
        if first + 64 <= m:
            for k in range(0, 64, LANES):
                word |= bits(load(x, first + k, LANES) != 0.0) << k
        else:
            for k in range(0, m - first, LANES):
                word |= bits(load(x, first + k, m - first - k) != 0.0) << k
        while word:
            events[count], word = first + lowest_bit(word), word & (word - 1)
            count += 1
    return count


@kernel
def add_narrow(n: int, y: Floats, a: Floats, x: Floats, m: int, events: Integers) -> None:
    """As `add_by_columns`, with each column padded to one vector."""
    total = every(0.0)
    for e in range(nonzero(m, x, events)):
        total = total + x[events[e]] * load(a, events[e] * LANES, LANES)
    store(y, 0, n, load(y, 0, n) + total)


@summing_kernel
def add_by_rows(n: int, y: Floats, a: Floats, x: Floats, m: int) -> None:
    """An n × m matrix, stored by rows. Four at a time share the loads of `x`."""
    for i in range(0, n - 3, 4):
        t0 = t1 = t2 = t3 = 0.0
        for j in range(m):
            t0 += a[i * m + j] * x[j]
            t1 += a[(i + 1) * m + j] * x[j]
            t2 += a[(i + 2) * m + j] * x[j]
            t3 += a[(i + 3) * m + j] * x[j]
        y[i] += t0
        y[i + 1] += t1
        y[i + 2] += t2
        y[i + 3] += t3
    for i in range(n - n % 4, n):
        total = 0.0
        for j in range(m):
            total += a[i * m + j] * x[j]
        y[i] += total


@kernel
def add_by_columns(n: int, y: Floats, a: Floats, x: Floats, m: int, events: Integers) -> None:
    """An n × m matrix, stored by columns. Only those whose input is not zero are read."""
    count = nonzero(m, x, events)
    for e in range(0, count - 3, 4):
        j0, j1, j2, j3 = events[e], events[e + 1], events[e + 2], events[e + 3]
        x0, x1, x2, x3 = x[j0], x[j1], x[j2], x[j3]
        for i in range(n):
            y[i] += (
                x0 * a[j0 * n + i] + x1 * a[j1 * n + i] + x2 * a[j2 * n + i] + x3 * a[j3 * n + i]
            )
    for e in range(count - count % 4, count):
        j0 = events[e]
        x0 = x[j0]
        for i in range(n):
            y[i] += x0 * a[j0 * n + i]


@kernel
def add_sparse(
    m: int, y: Floats, a: Floats, x: Floats, starts: Integers, rows: Integers, events: Integers
) -> None:
    """A matrix of m compressed columns."""
    for e in range(nonzero(m, x, events)):
        j = events[e]
        value = x[j]
        for k in range(starts[j], starts[j + 1]):
            y[rows[k]] += a[k] * value


@kernel
def add_blocks(
    count: int, y: Floats, a: Floats, x: Floats, places: Integers, n: int, varied: int
) -> None:
    """A matrix of `count` entries applied to n channels; if `varied`, each has its own values."""
    for k in range(count):
        to, of = places[2 * k] * n, places[2 * k + 1] * n
        if varied:
            for i in range(n):
                y[to + i] += a[k * n + i] * x[of + i]
        else:
            value = a[k]
            for i in range(n):
                y[to + i] += value * x[of + i]


@kernel
def lowpass(n: int, y: Floats, x: Floats, state: Floats, p: Floats) -> None:
    """A first-order filter without passthrough; `p` holds its a, b and c."""
    a, b, c = p[0], p[1], p[2]
    for i in range(n):
        value = a * state[i] + b * x[i]
        state[i] = value
        y[i] = c * value


@kernel
def delay(n: int, y: Floats, x: Floats, past: Floats, lag: int, head: Floats) -> None:
    """A ring buffer of `lag` rows, whose oldest is row `head`."""
    row = int(head[0]) % lag
    for i in range(n):
        y[i] = past[row * n + i]
        past[row * n + i] = x[i]
    head[0] = row + 1 if row + 1 < lag else 0


@kernel
def triangle(
    n: int, y: Floats, x: Floats, p: Floats, total: Floats, past: Floats, head: Floats, taps: int
) -> None:
    """An input enters `total` at weight `p[0]`, which falls by `p[1]` a step while it is `past`."""
    add_scaled(n, total, x, p[0])
    fill(n, y, 0.0)
    for tap in range(taps):
        for i in range(n):
            y[i] += past[tap * n + i]
    head[0] = row = (int(head[0]) + 1) % taps
    for i in range(n):
        y[i] = total[i] = total[i] - y[i]
        past[row * n + i] = p[1] * x[i]
