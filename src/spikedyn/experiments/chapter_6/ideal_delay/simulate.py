import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_6.ideal_delay.params import Bases, Impulse, Params, Sphere, Window
from spikedyn.kit import Tables, Trial
from spikedyn.signal import white_noise
from spikedyn.signal.trajectories import last_slowdown, path_length, principal_components
from spikedyn.synapses import LegendreDelay, PadeDelay, legendre_basis, pade_basis


def analyse(p: Params, trial: Trial) -> Tables:
    """Characterise the linear system that the neurons approximate (thesis 6.1.2 to 6.1.4)."""
    return {
        "errors": window_errors(p.window),
        "window": window(p.window, trial.seed),
        "bases": bases(p.bases),
        "paths": pd.concat(impulse_path(p.impulse, q) for q in sorted(set(p.impulse.orders))),
        "sphere": autocorrelation(p.sphere),
    }


def window_errors(p: Window) -> pd.DataFrame:
    """How far each readout of the window is from a pure delay, by frequency (Figure 6.2, left)."""
    delay = np.linspace(0, 1, p.delays)
    frequency = np.union1d(np.linspace(0, p.highest, p.points), [1])
    s = 2j * np.pi * frequency
    # Eq. 6.10 is the transfer function of Eq. 6.6, and keeps its digits at any order.
    A, B, _, _ = LegendreDelay(1, p.order).ss
    state = np.linalg.solve(s[:, None, None] * np.eye(p.order) - A, B)[..., 0]
    error = abs(legendre_basis(delay, p.order) @ state.T - np.exp(-np.outer(delay, s)))
    return _tidy("error", error, delay_over_theta=delay, frequency_times_theta=frequency)


def window(p: Window, seed: int) -> pd.DataFrame:
    """Read every delay from 0 to theta out of one state (Figure 6.2, right)."""
    delay = np.linspace(0, 1, p.delays)
    u = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=seed)
    x = LegendreDelay(p.theta, p.order).X.filt(u, dt=p.dt).reshape(len(u), -1)
    drawn = np.arange(len(u))[:: max(1, len(u) // p.points)]
    output = legendre_basis(delay, p.order) @ x[drawn].T
    rows = _tidy("output", output, delay_over_theta=delay, time=p.dt * (drawn + 1))
    return rows.assign(input=np.tile(u[drawn], p.delays))


def bases(p: Bases) -> pd.DataFrame:
    """The polynomials of Eq. 6.6 and Eq. 6.7, by degree (Figures 6.3 and 6.5)."""
    delay = np.linspace(0, 1, p.points)
    pade = pade_basis(delay, p.order).T[::-1]
    rows = _tidy("pade", pade, degree=np.arange(p.order), delay_over_theta=delay)
    return rows.assign(legendre=legendre_basis(delay, p.order).T.ravel())


def impulse_path(p: Impulse, order: int) -> pd.DataFrame:
    """The shape and the length of the state's impulse response over theta seconds (Figure 6.4)."""
    steps = np.arange(round(p.theta / p.dt))
    x = PadeDelay(p.theta, order).X.impulse(len(steps) + 1, p.dt)[1:]  # from the impulse on
    components = principal_components(x)
    return pd.DataFrame(
        {
            "order": order,
            "time": p.dt * (steps + 1),
            **{f"pc{i + 1}": components[:, i] for i in range(3)},
            "length": path_length(x),
            "slowing": steps >= last_slowdown(x),
        }
    )


def autocorrelation(p: Sphere) -> pd.DataFrame:
    """u(t - theta) u(t) at each state of order 3 on the unit sphere, by Eq. 6.11 (Figure 6.7)."""
    azimuth, polar = np.meshgrid(
        np.linspace(0, 2 * np.pi, 2 * p.points - 1), np.linspace(0, np.pi, p.points)
    )
    x = np.array([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)])
    now, then = np.tensordot(pade_basis([0, 1], order=3), x, axes=1)
    grids = {"polar": polar, "azimuth": azimuth, "x0": x[0], "x1": x[1], "x2": x[2]}
    return pd.DataFrame({name: grid.ravel() for name, grid in {**grids, "y": now * then}.items()})


def _tidy(name: str, values: np.ndarray, **axes: np.ndarray) -> pd.DataFrame:
    """A row per element of `values`, labelled by its place on the axes."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    return pd.DataFrame({name: values.ravel()}, index).reset_index()
