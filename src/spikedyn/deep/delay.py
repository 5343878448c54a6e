"""The Delay Network as a trainable recurrent cell (Voelker, 2019, section 6.2.3)."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.deep.initializers import lecun_normal, lecun_uniform
from spikedyn.deep.layers import Layer, LayerWeights, require_choice
from spikedyn.signal import Balanced, cont2discrete
from spikedyn.synapses import LegendreDelay, PadeDelay
from spikedyn.utils import checks

_TOLERATED = 0.05  # the largest `euler_error` that the default method accepts without a warning


@cache
def unit_delay(order: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The balanced A, B and C of a one-second delay (Eq. 6.5), with B and C as vectors."""
    system = Balanced()(PadeDelay(1.0, order=order)).realization
    return system.A, system.B.ravel(), system.C.ravel()


@cache
def euler_error(order: int, theta: float) -> float:
    """The NRMSE that Euler's step adds to a delay of `theta` steps, at its highest frequency.

    That frequency is ``order / 6`` cycles per window. From order 6 up, the continuous system
    delays it to within 1%.
    """
    delay, frequency = LegendreDelay(theta, order), order / 6 / theta
    euler, exact = (cont2discrete(delay, 1, m).evaluate(frequency) for m in ("euler", "zoh"))
    return float(abs(euler / exact - 1))


@dataclass(frozen=True)
class DelayCells(Layer):
    """A layer of Delay Network cells.

    Cell j encodes the layer's input as a scalar u, and updates its state by
    ``x += (A x + B u) / theta[j]``. Each output is then the tanh of a weighted sum of all the
    cells' states. The weights are ``encoders`` (inputs, units), ``theta`` (units) and ``decoders``
    (units * order, units), with ``A`` and ``B`` if they are trained. There is no bias.

    Parameters
    ----------
    units
        The number of cells, and of outputs.
    order
        The dimension of each cell's state.
    theta
        The range, in steps, from which the cells' initial delays are drawn uniformly.
    init
        ``"delay"`` starts each cell as the tanh of its mean input, delayed by its theta.
        ``"random"`` draws LeCun uniform encoders and LeCun normal decoders.
    train_dynamics
        Whether A and B, which the layer's cells share, are trained too.
    method
        ``"euler"`` is the published update above. It adds an NRMSE of about
        ``exp(order**2 / (2 theta)) - 1`` at the highest frequency that the order can delay.
        ``"zoh"`` is the exact update for an input that is held over each step. The default is
        Euler's, with a warning if its error exceeds 5% at the shortest `theta`. Cells that start
        at random and train A and B approximate no delay, so they give no warning.
    """

    order: int
    theta: tuple[float, float]
    init: str = "delay"
    train_dynamics: bool = False
    method: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.integer("order", self.order)
        require_choice("init", self.init, "delay", "random")
        if np.shape(self.theta) != (2,):
            raise ValidationError(f"must be a pair (shortest, longest), got {self.theta}", "theta")
        low, high = (checks.positive("theta", bound) for bound in self.theta)
        if low > high:
            raise ValidationError(f"must give the shortest delay first, got {self.theta}", "theta")
        object.__setattr__(self, "theta", (low, high))
        if self.method is not None:
            require_choice("method", self.method, "euler", "zoh")
        if self.method != "zoh":
            self._check_euler(low)

    def _check_euler(self, low: float) -> None:
        poles = np.linalg.eigvals(unit_delay(self.order)[0])
        limit = np.max(np.abs(poles) ** 2 / (-2 * poles.real))  # where |1 + pole / theta| = 1
        if low <= limit:
            raise ValidationError(
                f"Euler's method is unstable at order {self.order} for delays up to {limit:.1f} "
                f"steps, got {low:g}; pass method='zoh', lengthen the delays or lower the order",
                "theta",
            )
        is_a_delay = self.init == "delay" or not self.train_dynamics
        if self.method is None and is_a_delay and euler_error(self.order, low) > _TOLERATED:
            checks.warn(
                f"DelayCells: at order {self.order} and theta = {low:g}, Euler's step is "
                f"inaccurate (NRMSE up to {euler_error(self.order, low):.2g}); pass "
                "method='zoh' for the exact step, or method='euler' to keep the published one"
            )

    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        n, q = self.units, self.order
        dynamics: dict[str, Any] = {"A": (q, q), "B": (q,)} if self.train_dynamics else {}
        return {"encoders": (inputs, n), "theta": (n,), "decoders": (n * q, n), **dynamics}

    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        n, (A, B, C) = self.units, unit_delay(self.order)
        weights = {"theta": rng.uniform(*self.theta, n)}
        if self.init == "delay":
            weights["encoders"] = np.full((inputs, n), 1 / inputs)
            weights["decoders"] = np.kron(np.eye(n), C[:, None])
        else:
            weights["encoders"] = lecun_uniform(rng, inputs, n)
            weights["decoders"] = lecun_normal(rng, n * self.order, n)
        return weights | ({"A": A, "B": B} if self.train_dynamics else {})

    def _dynamics(self, weights: LayerWeights) -> tuple[Any, Any]:
        return (weights["A"], weights["B"]) if self.train_dynamics else unit_delay(self.order)[:2]

    def _multiply_adds(self, inputs: int) -> int:
        n, q = self.units, self.order
        return n * inputs + n * q * (q + 1) + n * q * n  # encoding, updating and decoding
