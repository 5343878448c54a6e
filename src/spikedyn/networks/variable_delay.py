"""A Delay Network whose length is an input (thesis 6.1.5)."""

from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.networks.network import Network
from spikedyn.signal import Balanced, Identity, LinearSystem
from spikedyn.synapses import LegendreDelay
from spikedyn.utils.checks import integer, positive

_FITTED_WINDOWS = 20


def effective_delay(theta: ArrayLike, dt: float = 0.001) -> np.ndarray:
    """The age, in seconds, of the input that an ideal `VariableDelay` gives out at each step.

    An input crosses the window at the speed ``1 / theta``, and leaves when the integral of that
    reaches 1. So the delay takes one window to reach a new `theta`. Before the first step, `theta`
    is taken to be as at that step.

    Examples
    --------
    >>> effective_delay([2, 2, 4, 4, 4, 4], dt=1).tolist()
    [2.0, 2.0, 2.5, 3.0, 3.5, 4.0]
    """
    theta, dt = np.asarray(theta, dtype=float), positive("dt", dt)
    if theta.ndim != 1 or not theta.size or not (np.isfinite(theta) & (theta > 0)).all():
        raise ValidationError("must be a flat array of finite, positive numbers", attr="theta")
    time, phase = dt * np.arange(1, len(theta) + 1), np.cumsum(dt / theta)
    return time - np.interp(phase - 1, np.r_[-1, 0, phase], np.r_[-theta[0], 0, time])


class VariableDelay(Network):
    """Neurons that delay `input` by the `theta` that they are given while they run.

    The state follows ``dx/dt = (A x + B u) / theta``. The fixed weights implement the middle of
    the range of ``1 / theta``. One ensemble decodes the difference from that middle, and two more
    for each dimension multiply it by ``A x + B u``. The mapping is the continuous one, so keep the
    time step well below ``shortest / order ** 2``.

    Parameters
    ----------
    shortest, longest : float
        The range of `theta`, in seconds. Outside it, the neurons saturate.
    n_neurons_per_ensemble : int
        There are ``3 * order + 1`` ensembles, each of one dimension.
    process : nengo.Process
        A typical input. The radii are the ideal system's peaks on it, at both ends of the range.
        A much sharper input saturates the products, and then no longer follows `theta`.
    order : int, optional
    synapse : float, optional
        The time constant of the lowpass into the state.
    control_synapse : optional
        Filters the decoded ``1 / theta``.
    label, seed, add_to_container
        As for `nengo.Network`.
    **ens_kwargs
        For the ensembles.

    Attributes
    ----------
    input, theta : nengo.Node
        The signal, and the delay in seconds.
    output : nengo.Node
        Read from the state's postsynaptic current, so it needs no further filter.
    state : nengo.networks.EnsembleArray
        Its `input` is the state.
    realization : LinearSystem
        The state's coordinates, for a `theta` of 1.
    """

    def __init__(
        self,
        shortest: float,
        longest: float,
        n_neurons_per_ensemble: int,
        process: nengo.Process,
        order: int = 6,
        synapse: float = 0.1,
        control_synapse: Any = 0.01,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        # Checked first, so that a refused network does not stay in its parent.
        if positive("shortest", shortest) >= positive("longest", longest):
            raise ValidationError(f"must exceed shortest, {shortest}, got {longest}", "longest")
        n = integer("n_neurons_per_ensemble", n_neurons_per_ensemble)
        tau = positive("synapse", synapse)
        self.realization, reach = _fit(shortest, longest, order, process)
        A, B, C, _ = self.realization.ss
        middle, spread = (1 / shortest + 1 / longest) / 2, (1 / shortest - 1 / longest) / 2
        centre, radius = (longest + shortest) / 2, (longest - shortest) / 2
        super().__init__(label, seed, add_to_container)

        with self:
            self.input = nengo.Node(size_in=1, label="input")
            self.theta = nengo.Node(size_in=1, label="theta")
            self.output = nengo.Node(size_in=1, label="output")
            x = self.state = nengo.networks.EnsembleArray(n, order, label="x", **ens_kwargs)
            recurrent = np.eye(order) + tau * middle * A  # Eq. 5.8
            nengo.Connection(x.output, x.input, transform=recurrent, synapse=tau)
            nengo.Connection(self.input, x.input, transform=tau * middle * B, synapse=tau)
            nengo.Connection(x.input, self.output, transform=C, synapse=None)

            control, gain = nengo.Ensemble(n, 1, **ens_kwargs), nengo.Node(size_in=1)
            nengo.Connection(nengo.Node(-centre / radius), control, synapse=None)
            nengo.Connection(self.theta, control, transform=1 / radius, synapse=None)
            nengo.Connection(
                control,
                gain,
                function=lambda v: (1 / (centre + radius * v) - middle) / spread,
                synapse=control_synapse,
            )
            # With a and b in [-1, 1], a b = ((a + b) / 2)² - ((a - b) / 2)².
            for sign in (1, -1):
                half = nengo.networks.EnsembleArray(n, order, label="product", **ens_kwargs)
                drives = {
                    x.input: A / reach[:, None],
                    self.input: B / reach[:, None],
                    gain: np.full((order, 1), sign),
                }
                for source, weights in drives.items():
                    nengo.Connection(source, half.input, transform=weights / 2, synapse=None)
                squares = half.add_output("square", np.square)
                weights = sign * tau * spread * reach
                nengo.Connection(squares, x.input, transform=weights, synapse=tau)


def _fit(
    shortest: float, longest: float, order: int, process: nengo.Process
) -> tuple[LinearSystem, np.ndarray]:
    """The balanced unit delay with states that peak at 1, and the peaks of ``A x + B u``."""
    if not isinstance(process, nengo.Process) or process.default_size_out != 1:
        raise ValidationError(f"must be a nengo.Process of one output, got {process!r}", "process")
    system = Balanced()(LegendreDelay(1, order)).realization
    dt = process.default_dt
    u = process.run(_FITTED_WINDOWS * longest, dt=dt, rng=np.random.RandomState(0))[:, 0]
    if not u.any():
        raise ValidationError("is always zero; give a typical input", attr="process")
    x = np.array([system.X.filt(u, dt / t).reshape(len(u), -1) for t in (shortest, longest)])
    slope = x @ system.A.T + u[:, None] * system.B.T
    radii = abs(x).max(axis=(0, 1))
    return Identity()(system, radii).realization, abs(slope).max(axis=(0, 1)) / radii
