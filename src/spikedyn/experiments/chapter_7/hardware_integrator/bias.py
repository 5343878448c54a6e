"""How the mean of many trials departs from the ideal, for both the figures and the claims."""

import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, published_claims, published_curves

_RESAMPLES = 2000


class Band:
    """A mean output at each time, with its 95% interval and the ideal."""

    time: np.ndarray
    value: np.ndarray
    low: np.ndarray
    high: np.ndarray
    ideal: np.ndarray
    n: int

    @property
    def error(self) -> np.ndarray:
        """The mean minus the ideal, at each time."""
        return self.value - self.ideal

    def coverage(self) -> Estimate:
        """The share of time for which the 95% interval holds the ideal."""
        held = (self.low <= self.ideal) & (self.ideal <= self.high)
        return Estimate(float(held.mean()), n=self.n)

    def holds_the_ideal(self) -> bool:
        """Whether the coverage is high enough to count as "nearly the entire" run."""
        return self.coverage().value >= published_claims().accept_low["integrator_loihi_coverage"]

    def describe(self, whose: str = "Our") -> str:
        """The band's coverage and bias, in two sentences."""
        gain, growth, explained = self.fit()
        return (
            f"{whose} 95% interval (±{(self.high - self.low).mean() / 2:.2g} on average) holds the "
            f"ideal {self.coverage().value:.0%} of the time, and the mean is up to "
            f"{abs(self.error).max():.2g} from the ideal. A gain error of {gain:+.1%} and a growth "
            f"of {growth:+.3f} per second explain {explained:.0%} of the squared error."
        )

    def compare(self, other: "Band") -> tuple[float, float]:
        """The size of this band's error as a multiple of the other's, and their correlation."""
        error = np.interp(other.time, self.time, self.error)
        size = np.linalg.norm(error) / np.linalg.norm(other.error)
        return float(size), float(np.corrcoef(error, other.error)[0, 1])

    def fit(self) -> tuple[float, float, float]:
        """Fit the error: a gain error g, a growth r per second, and the share that they explain.

        To first order, an integrator ``x' = (1 + g) u + r x`` is off by g x plus r times the
        integral of x.
        """
        integral = np.cumsum(self.ideal * np.diff(self.time, prepend=0))
        terms, error = np.column_stack([self.ideal, integral]), self.error
        gain, growth = fitted = np.linalg.lstsq(terms, error)[0]
        return gain, growth, 1 - np.sum((error - terms @ fitted) ** 2) / np.sum(error**2)


class Published(Band):
    """A chip's band, as read from the paths of the thesis's Figure 7.1."""

    def __init__(self, chip: str) -> None:
        curves, self.n = published_curves("fig_7_1").set_index("series"), 200
        columns = curves.loc[chip, ["x", "y", "y_low", "y_high"]].to_numpy().T
        self.time, self.value, self.low, self.high = columns
        self.ideal = curves.y[f"{chip}_ideal"].to_numpy()


class Mean(Band):
    """The band of our own trials, from the bootstrap's resampled means."""

    def __init__(self, traces: pd.DataFrame) -> None:
        wide = traces.pivot(index="trial", columns="time", values="output")
        self.time = wide.columns.to_numpy(float)
        self.ideal = traces.groupby("time").ideal.first().to_numpy(float)
        outputs = wide.to_numpy(float)
        self.n = n = len(wide)
        self.value = outputs.mean(axis=0)
        # Each resample is a row that counts how often each whole trial is drawn.
        counts = np.random.default_rng(0).multinomial(n, np.full(n, 1 / n), size=_RESAMPLES)
        self.resampled = counts @ outputs / n
        self.low, self.high = np.percentile(self.resampled, [2.5, 97.5], axis=0)

    def nrmse(self) -> Estimate:
        """The error of the mean, with its interval."""
        return self._distance(order=2, unit=float(np.linalg.norm(self.ideal)))

    def largest(self) -> Estimate:
        """The mean's largest distance from the ideal, with its interval."""
        return self._distance(order=np.inf, unit=1)

    def _distance(self, order: float, unit: float) -> Estimate:
        errors = np.vstack([self.value, self.resampled]) - self.ideal
        value, *resampled = np.linalg.norm(errors, order, axis=1) / unit
        low, high = np.percentile(resampled, [2.5, 97.5]) if self.n > 1 else (np.nan, np.nan)
        return Estimate(float(value), float(low), float(high), self.n)
