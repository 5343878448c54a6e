"""Methods without neurons: persistence, and polynomials of a window of the input."""

from abc import abstractmethod
from collections.abc import Iterator
from math import ceil, comb
from typing import ClassVar

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.methods.readout import BLOCK, MEMORY, Readout, Sequences, Space, together
from spikedyn.signal import LinearSystem, cont2discrete
from spikedyn.synapses import LegendreDelay


class Persistence:
    """Answer with the present value of the input that is nearest to the target.

    A series differs from a shifted copy of itself by at most twice its standard deviation. If no
    input is that near, the target is another quantity, and the answer is its mean in training.
    """

    scaled = False  # the input and the target must keep their common unit

    def fit(self, inputs: Sequences, targets: Sequences, warmup: int = 0) -> None:
        """Choose an input for each target."""
        u, y = (np.vstack([each[warmup:] for each in part]) for part in (inputs, targets))
        errors = np.array([np.sqrt(np.mean((column[:, None] - y) ** 2, axis=0)) for column in u.T])
        self.columns, self.mean = errors.argmin(axis=0), y.mean(axis=0)
        self.near = errors.min(axis=0) <= 2.1 * y.std(axis=0)  # 2, with room for sampling error

    def predict(self, inputs: Sequences) -> Sequences:
        """The output at every step."""
        return together(np.where(self.near, u[:, self.columns], self.mean) for u in inputs)

    def costs(self) -> dict[str, float]:
        """Persistence computes nothing."""
        return {"state_size": self.near.sum(), "parameters": (~self.near).sum(), "multiply_adds": 0}


def monomials(x: np.ndarray, degree: int) -> np.ndarray:
    """Every product of one to `degree` columns of `x`, with repetition."""
    terms, ends = [x], np.arange(1, x.shape[1] + 1)
    for _ in range(degree - 1):
        # The first ends[i] terms of the last degree are those with no column after the i-th.
        terms.append(np.hstack([terms[-1][:, :end] * x[:, [i]] for i, end in enumerate(ends)]))
        ends = ends.cumsum()
    return np.hstack(terms)


def window_states(system: LinearSystem, u: np.ndarray) -> Iterator[np.ndarray]:
    """For each channel of `u`, the state of a discrete `system` once it has seen each step."""
    for channel in u.T:  # the state is a step behind, unless it is a single variable
        states = system.X.filt(np.append(channel, 0), dt=1).reshape(len(u) + 1, -1)
        yield states[1:] if len(system) > 1 else states[:-1]


class _Polynomial(Readout):
    """A polynomial of a few variables for each input, with as many terms as `size` allows."""

    def __init__(self, size: int, degree: int, share: float, reg: float | None) -> None:
        self.size, self.degree, self.share, self.reg = size, degree, share, reg

    @abstractmethod
    def _variables(self, u: np.ndarray) -> Iterator[np.ndarray]:
        """The variables of one sequence, in blocks of rows."""

    def _terms(self, variables: int) -> int:
        return comb(variables * self._channels + self._degree, self._degree) - 1

    def _prepare(self, inputs: Sequences) -> None:
        self._channels, self._degree = inputs[0].shape[1], self.degree
        if self._channels > self.size:
            raise ValidationError(f"must be at least the {self._channels} inputs", "size")
        while self._terms(1) > self.size:
            self._degree -= 1
        most = max(n for n in range(1, self.size + 1) if self._terms(n) <= self.size)
        self._count = ceil(self.share * most)

    def _values(self, inputs: Sequences) -> Iterator[np.ndarray]:
        return (monomials(x, self._degree) for u in inputs for x in self._variables(u))

    def _costs(self) -> dict[str, float]:
        terms = self._terms(self._count)
        return {"state_size": terms, "multiply_adds": terms - self._count * self._channels}


class NVAR(_Polynomial):
    """Nonlinear vector autoregression: a polynomial of recent inputs (Gauthier et al. 2021).

    Parameters
    ----------
    size
        The most terms.
    span
        The taps are spread evenly over so many steps, the present one included.
    degree
        Of the polynomial. It is lowered if one tap of each input would make too many terms.
    share
        The number of taps, as a share of the most that `size` allows.
    reg
        As for `Readout`.
    """

    space: ClassVar[Space] = {
        "span": MEMORY,
        "degree": ["integer", 1, 5],
        "share": ["uniform", 0.1, 1],
    }

    def __init__(
        self,
        size: int = 128,
        span: float = 30,
        degree: int = 2,
        share: float = 1,
        reg: float | None = None,
    ) -> None:
        super().__init__(size, degree, share, reg)
        self.span = span

    def _prepare(self, inputs: Sequences) -> None:
        super()._prepare(inputs)
        self._count = min(self._count, round(self.span))
        self.lags = np.linspace(0, round(self.span) - 1, self._count).round().astype(int)

    def _variables(self, u: np.ndarray) -> Iterator[np.ndarray]:
        padded = np.pad(u, [(self.lags[-1], 0), (0, 0)])
        for first in range(self.lags[-1], len(padded), BLOCK):
            rows = np.arange(first, min(first + BLOCK, len(padded)))
            yield padded[rows[:, None] - self.lags].reshape(len(rows), -1)


class LinearFilter(NVAR):
    """A ridge filter of the latest `span` inputs: what memory achieves without computation.

    If they are more than `size`, that many taps are spread evenly over them.
    """

    space: ClassVar[Space] = {"span": MEMORY}

    def __init__(self, size: int = 128, span: float = 30, reg: float | None = None) -> None:
        super().__init__(size, span, degree=1, reg=reg)


class LinearDN(_Polynomial):
    """The Delay Network's linear system, computed exactly, and a polynomial of its state.

    The state holds the Legendre coefficients of the last `theta` steps of each input. The order
    takes the place of `NVAR`'s number of taps, and the other parameters are as there.
    """

    space: ClassVar[Space] = {
        "theta": MEMORY,
        "degree": ["integer", 1, 5],
        "share": ["uniform", 0.1, 1],
    }

    def __init__(
        self,
        size: int = 128,
        theta: float = 30,
        degree: int = 2,
        share: float = 1,
        reg: float | None = None,
    ) -> None:
        super().__init__(size, degree, share, reg)
        self.theta = theta

    def _prepare(self, inputs: Sequences) -> None:
        super()._prepare(inputs)
        self._system = cont2discrete(LegendreDelay(self.theta, self._count), dt=1)

    def _variables(self, u: np.ndarray) -> Iterator[np.ndarray]:
        states = np.hstack(list(window_states(self._system, u)))
        yield from np.split(states, range(BLOCK, len(u), BLOCK))

    def _costs(self) -> dict[str, float]:
        costs = super()._costs()
        costs["multiply_adds"] += self._channels * self._count * (self._count + 1)
        return costs
