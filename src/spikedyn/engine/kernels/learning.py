"""Learning rules. Each sets `delta`, the n × m change that Nengo adds to a matrix next step."""

from spikedyn.engine.kernels.linear import fill
from spikedyn.engine.kernels.primitives import Floats, kernel, summing_kernel

_BLOCK = 32  # whole vectors, so that the inner loops have no remainder


@kernel
def outer(n: int, delta: Floats, error: Floats, pre: Floats, m: int, scale: float) -> None:
    for i in range(n):
        factor = scale * error[i]
        for j in range(m):
            delta[i * m + j] = factor * pre[j]


@kernel
def bcm(
    n: int, delta: Floats, post: Floats, pre: Floats, m: int, theta: Floats, rate: float
) -> None:
    for i in range(n):
        factor = rate * post[i] * (post[i] - theta[i])
        for j in range(m):
            delta[i * m + j] = factor * pre[j]


@kernel
def oja(
    n: int, delta: Floats, post: Floats, pre: Floats, m: int, weights: Floats, p: Floats
) -> None:
    """`p` holds the learning rate and the weight of forgetting."""
    for i in range(n):
        hebbian = p[0] * post[i]
        forgetting = p[1] * hebbian * post[i]
        for j in range(m):
            delta[i * m + j] = hebbian * pre[j] - forgetting * weights[i * m + j]


@summing_kernel
def rls(
    n: int, delta: Floats, error: Floats, pre: Floats, m: int, P: Floats, owed: Floats, gain: Floats
) -> None:
    """Recursive least squares, in one pass over half of the symmetric matrix P.

    `pre` holds the `m` activities r, and `delta` receives the change of the weights, which is
    ``-outer(error, g) / (1 + r @ g)`` with ``g = P @ r``. The update of P waits for the next pass:
    `owed` holds the previous g, followed by ``1 / (1 + r @ g)``. The pass skips the blocks above
    the diagonal, and `settle_rls` makes P whole.
    """
    fill(m, gain, 0.0)
    for i in range(m):
        edge = i - i % _BLOCK
        factor, own, total = owed[m] * owed[i], pre[i], 0.0
        for j in range(edge):
            value = P[i * m + j] - factor * owed[j]
            P[i * m + j] = value
            total += value * pre[j]
            gain[j] += value * own
        for j in range(edge, min(edge + _BLOCK, m)):
            value = P[i * m + j] - factor * owed[j]
            P[i * m + j] = value
            total += value * pre[j]
        gain[i] += total
    norm = 1.0
    for j in range(m):
        norm += pre[j] * gain[j]
        owed[j] = gain[j]
    owed[m] = 1 / norm
    outer(n, delta, error, gain, m, -owed[m])


@kernel
def settle_rls(m: int, P: Floats, owed: Floats) -> None:
    """Apply the last update and mirror it, with the arithmetic that the next step would use."""
    if owed[m] == 0:
        return
    for i in range(m):
        edge, factor = i - i % _BLOCK, owed[m] * owed[i]
        for j in range(min(edge + _BLOCK, m)):
            P[i * m + j] -= factor * owed[j]
        for j in range(edge):
            P[j * m + i] = P[i * m + j]
    owed[m] = 0.0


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
