"""Products with a matrix A of tuning curves, in the layout that `building.tuning` describes."""

from spikedyn.compiled.vectors import fma, total
from spikedyn.engine.kernels.primitives import Floats, Integers, inlined, kernel, offset
from spikedyn.engine.kernels.vectors import every, load, store
from spikedyn.engine.opcodes import LANES, PANEL


@kernel
def add_rows(n: int, m: int, sums: Floats, rows: Integers, part: Floats) -> None:
    """``sums[rows] += part``, for n rows of m."""
    for i in range(n):
        first = rows[i] * m
        for j in range(m):
            sums[first + j] += part[i * m + j]


@inlined
def _kept(rows: int, slots: Integers, kept: Integers) -> int:
    """List the rows that a panel keeps, and say how many there are."""
    count = 0
    for row in range(rows):
        kept[count] = row
        count += slots[row] >= 0
    return count


@kernel
def times(
    rows: int,
    panels: int,
    k: int,
    values: Floats,
    slots: Integers,
    kept: Integers,
    X: Floats,
    product: Floats,
) -> None:
    """Add ``A @ X.T`` to `product`, for an X of k rows. `kept` is room for a panel's rows."""
    for panel in range(panels):
        count = _kept(rows, offset(slots, panel * rows), kept)
        for j in range(k):
            x = offset(X, (j * panels + panel) * PANEL)
            x0, x1, x2 = load(x, 0, LANES), load(x, LANES, LANES), load(x, 2 * LANES, LANES)
            for i in range(count):
                a = offset(values, i * PANEL)
                sums = fma(x1, load(a, LANES, LANES), x0 * load(a, 0, LANES))
                product[kept[i] * k + j] += total(fma(x2, load(a, 2 * LANES, LANES), sums))
        values = offset(values, count * PANEL)


@kernel
def transposed_times(
    rows: int,
    panels: int,
    k: int,
    values: Floats,
    slots: Integers,
    kept: Integers,
    Y: Floats,
    product: Floats,
) -> None:
    """Set `product` to ``Y.T @ A``, for a Y of k columns, which are taken two at a time."""
    for panel in range(panels):
        count = _kept(rows, offset(slots, panel * rows), kept)
        for first in range(0, k, 2):
            second = min(first + 1, k - 1)
            s0 = s1 = s2 = t0 = t1 = t2 = every(0.0)
            for i in range(count):
                a, y, z = offset(values, i * PANEL), Y[kept[i] * k + first], Y[kept[i] * k + second]
                a0, a1, a2 = load(a, 0, LANES), load(a, LANES, LANES), load(a, 2 * LANES, LANES)
                s0, s1, s2 = fma(a0, y, s0), fma(a1, y, s1), fma(a2, y, s2)
                t0, t1, t2 = fma(a0, z, t0), fma(a1, z, t1), fma(a2, z, t2)
            for j, u0, u1, u2 in ((first, s0, s1, s2), (second, t0, t1, t2)):
                place = offset(product, (j * panels + panel) * PANEL)
                store(place, 0, LANES, u0)
                store(place, LANES, LANES, u1)
                store(place, 2 * LANES, LANES, u2)
        values = offset(values, count * PANEL)
