"""Learning rules. Each sets `delta`, the n × m change that Nengo adds to a matrix next step."""

from spikedyn.engine.kernels.linear import add_by_rows, fill
from spikedyn.engine.kernels.primitives import Floats, kernel


@kernel
def outer(n: int, delta: Floats, error: Floats, pre: Floats, m: int, scale: float) -> None:
    for i in range(n):
        factor = scale * error[i]
        for j in range(m):
            delta[i * m + j] = factor * pre[j]


@kernel
def rls(n: int, delta: Floats, error: Floats, pre: Floats, m: int, P: Floats, gain: Floats) -> None:
    """Recursive least squares; `gain` is scratch space."""
    fill(m, gain, 0.0)
    add_by_rows(m, gain, P, pre, m)
    norm = 1.0
    for j in range(m):
        norm += pre[j] * gain[j]
    for i in range(m - 1, -1, -1):  # backwards, since the last rows are still in the cache
        factor = gain[i] / norm
        for j in range(m):
            P[i * m + j] -= factor * gain[j]
    outer(n, delta, error, gain, m, -1 / norm)


@kernel
def voja(
    n: int,
    delta: Floats,
    post: Floats,
    pre: Floats,
    m: int,
    encoders: Floats,
    p: Floats,
    gate: float,
) -> None:
    """`p` holds the learning rate, then each encoder's length."""
    rate = p[0] * gate
    for i in range(n):
        for j in range(m):
            delta[i * m + j] = rate * post[i] * (p[1 + i] * pre[j] - encoders[i * m + j])
