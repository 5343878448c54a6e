"""NARMA-10 (Atiya and Parlos 2000): a nonlinear system with ten steps of memory."""

from typing import NamedTuple

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.utils.checks import integer

_ORDER = 10
_DIVERGED = 10.0  # a bounded run stays near or below 1, and one that passes this never returns
_MOST_DRAWS = 100


class Narma(NamedTuple):
    """Inputs and targets of shape (steps, 1), and how many draws diverged before this one."""

    inputs: np.ndarray
    targets: np.ndarray
    redraws: int


def response(u: np.ndarray) -> np.ndarray:
    """The system's next output after each input of `u`, from rest; infinity once it diverges.

    ``y[t+1] = 0.3 y[t] + 0.05 y[t] (y[t] + ... + y[t-9]) + 1.5 u[t-9] u[t] + 0.1``
    """
    y, inputs = [0.0] * _ORDER, [0.0] * (_ORDER - 1) + np.ravel(u).tolist()
    for old, new in zip(inputs, inputs[_ORDER - 1 :], strict=False):
        y.append(0.3 * y[-1] + 0.05 * y[-1] * sum(y[-_ORDER:]) + 1.5 * old * new + 0.1)
        if y[-1] > _DIVERGED:
            break
    return np.pad(y[_ORDER:], (0, len(inputs) + 1 - len(y)), constant_values=np.inf)


def narma10(steps: int, *, seed: int | None = None) -> Narma:
    """Inputs drawn from U(0, 0.5), and the `response` to them. A draw that diverges is redrawn.

    Examples
    --------
    >>> inputs, targets, redraws = narma10(1000, seed=0)
    >>> targets.shape, redraws
    ((1000, 1), 0)
    """
    rng = np.random.default_rng(seed)
    for redraws in range(_MOST_DRAWS):
        # The further steps show a divergence that is only beginning at the last one.
        u = rng.uniform(0, 0.5, integer("steps", steps) + 10 * _ORDER)
        if (y := response(u)).max() <= _DIVERGED:
            return Narma(u[:steps, None], y[:steps, None], redraws)
    raise ValidationError(
        f"all of {_MOST_DRAWS} draws diverged; ask for fewer than {steps}", "steps"
    )
