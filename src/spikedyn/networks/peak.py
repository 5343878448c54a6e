"""A winner-take-all across time, in neurons (Voelker, 2019, section 4.2.1)."""

from typing import Any

import nengo
import numpy as np
from nengo.dists import Choice, Exponential, Uniform
from nengo.exceptions import ValidationError
from nengo.params import Default

from spikedyn.networks.network import Network
from spikedyn.utils.checks import integer, positive


class PeakDetector(Network):
    """Holds the largest input so far, or 0: ``theta x' = max(u - x, 0)`` (Eq. 4.1).

    Parameters
    ----------
    n_neurons : int
        The total number of neurons.
    theta : float
        The time constant with which the state rises to a larger input, in seconds.
    tau : float, optional
        The time constant of the recurrent lowpass. The longer it is, the slower the peak drifts.
    dt : float, optional
        The simulator's time step. If it is given, the network implements Eq. 4.2 exactly, and
        ``theta = dt`` reaches each peak in one step. Otherwise the network uses Principle 3.
    radius : float, optional
        The largest magnitude of the input.
    joint : bool, optional
        Represent ``(x, u)`` in one ensemble, as the thesis's listing does. By default, half of the
        neurons hold x. The other half rectify ``u - x``, and are silent while the input is below
        the peak. The default is far more accurate, because the feedback magnifies any error of
        rectification by about ``tau / theta``.
    solver : nengo.solvers.Solver, optional
        The solver for the decoders of the feedback.
    label, seed, add_to_container
        As for `nengo.Network`.
    **ens_kwargs
        Arguments for the ensembles. The rectifier keeps its own encoders, intercepts and
        evaluation points.

    Attributes
    ----------
    input, output : nengo.Node
        The output has passed through the recurrent synapse, so it needs no further filter.

    Examples
    --------
    >>> import nengo
    >>> from spikedyn.networks import PeakDetector
    >>> with nengo.Network(seed=0) as network:
    ...     detector = PeakDetector(400, theta=0.01)
    ...     pulse = nengo.Node(lambda t: 0.6 * (t < 0.2))
    ...     _ = nengo.Connection(pulse, detector.input, synapse=None)
    ...     probe = nengo.Probe(detector.output)
    >>> with nengo.Simulator(network, progress_bar=False) as sim:
    ...     sim.run(0.4)
    >>> print(sim.data[probe][-1].round(1))
    [0.6]
    """

    def __init__(
        self,
        n_neurons: int,
        theta: float,
        tau: float = 0.1,
        dt: float | None = None,
        radius: float = 1.0,
        joint: bool = False,
        solver: Any = Default,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        # The arguments are checked first, so that a refused network is not added to its parent.
        n_neurons = integer("n_neurons", n_neurons, least=2)
        self.theta, self.tau = positive("theta", theta), positive("tau", tau)
        self.radius = positive("radius", radius)
        self.dt = None if dt is None else positive("dt", dt)
        if dt is not None and theta < dt:
            reason = f"must be at least dt = {dt!r}, or each peak is overshot; got {theta!r}"
            raise ValidationError(reason, attr="theta")
        gain = (tau if dt is None else -dt / np.expm1(-dt / tau)) / theta
        super().__init__(label, seed, add_to_container)

        with self:
            self.input = nengo.Node(size_in=1, label="input")
            self.output = nengo.Node(size_in=1, label="output")
            feedback = {"synapse": tau, "solver": solver}
            if joint:
                pair = nengo.Ensemble(n_neurons, 2, np.sqrt(2) * radius, label="pair", **ens_kwargs)
                nengo.Connection(self.output, pair[0], synapse=None)
                nengo.Connection(self.input, pair[1], synapse=None)
                nengo.Connection(
                    pair,
                    self.output,
                    function=lambda x: x[0] + gain * _rise(x[1] - x[0]),
                    **feedback,
                )
            else:
                half, tuning = n_neurons // 2, ens_kwargs | _ABOVE_ZERO
                memory = nengo.Ensemble(n_neurons - half, 1, radius, label="memory", **ens_kwargs)
                rectifier = nengo.Ensemble(half, 1, radius, label="rectifier", **tuning)
                nengo.Connection(self.output, memory, synapse=None)
                nengo.Connection(memory, self.output, **feedback)
                nengo.Connection(self.input, rectifier, synapse=None)
                nengo.Connection(self.output, rectifier, transform=-1, synapse=None)
                nengo.Connection(rectifier, self.output, function=_rise, transform=gain, **feedback)


# The difference is small while a peak is tracked, so most thresholds lie just above 0.
_ABOVE_ZERO = {
    "encoders": Choice([[1]]),
    "intercepts": Exponential(0.15, high=0.9),
    "eval_points": Uniform(0, 1),
}


def _rise(difference: np.ndarray) -> np.ndarray:
    return np.maximum(difference, 0)
