"""What the FORCE methods share: their arguments, their random weights and their state."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from nengo.neurons import NeuronType
from numpy.typing import ArrayLike

from spikedyn.networks.network import Network
from spikedyn.networks.pool import Pool, state_signals
from spikedyn.neurons import Tanh
from spikedyn.synapses import Highpass
from spikedyn.utils.checks import integer, positive


class Trainable(Network):
    """A randomly connected pool of neurons that learns to turn one time series into another.

    Each call of ``train`` or `run` goes on from where the last one ended.

    Parameters
    ----------
    n_neurons, size_in, size_out : int
    tau : float, optional
        The time constant of the lowpass in front of each neuron.
    gain : float, optional
        The random recurrent weights are normal, with variance ``gain**2 / n_neurons``.
    input_gain, feedback_gain : float, optional
        The input weights, and those that feed the output back, are uniform within ± this.
    learning_rate : float, optional
        Recursive least squares starts from ``P = learning_rate * I``.
    neuron_type : nengo.neurons.NeuronType, optional
        Rate or spiking. Activities are in units of the mean maximum rate.
    activity_tau : float, optional
        The time constant of a lowpass on the activities, before any weights. By default `tau`
        for spiking neurons, and 0 (no filter) for others.
    kick : float, optional
        The size of a random drive at the start, which fades with `tau`. Without one, tanh
        units that get no input would never leave 0.
    dt : float, optional
        The time step of ``train`` and `run`.
    label, seed, add_to_container
        As for `nengo.Network`. One seed gives all the methods the same random weights.
    **ens_kwargs
        For the ensemble, such as ``max_rates`` or ``intercepts``.

    Attributes
    ----------
    input, output : nengo.Node
        Connect these to use the trained network in a model. It does not learn there.
    activities : nengo.Node
    ensemble : nengo.Ensemble
    W_in, W_feedback, W_random : ndarray
        The random input, feedback and recurrent weights.
    engine : {'compiled', 'nengo'}
        The simulator for ``train`` and `run`.
    """

    engine = "compiled"

    def __init__(
        self,
        n_neurons: int,
        size_in: int = 1,
        size_out: int = 1,
        *,
        tau: float = 0.01,
        gain: float = 1.5,
        input_gain: float = 1.0,
        feedback_gain: float = 1.0,
        learning_rate: float = 1.0,
        neuron_type: NeuronType = Tanh(),
        activity_tau: float | None = None,
        kick: float = 1.0,
        dt: float = 0.001,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        n = integer("n_neurons", n_neurons)
        self.size_in, self.size_out = integer("size_in", size_in), integer("size_out", size_out)
        self.dt, self._learning_rate = positive("dt", dt), positive("learning_rate", learning_rate)
        if not isinstance(neuron_type, NeuronType) or isinstance(neuron_type, nengo.Direct):
            raise ValidationError(
                f"must be a neuron model such as nengo.LIF(), got {neuron_type!r}",
                attr="neuron_type",
            )
        if activity_tau is None:
            activity_tau = tau if neuron_type.spiking else 0
        rng: Any = np.random if seed is None else np.random.RandomState(seed)
        self._pool_kwargs = {
            "tau": positive("tau", tau),
            "activity_tau": positive("activity_tau", activity_tau, or_zero=True),
            "neuron_type": neuron_type,
            "seed": rng.randint(2**31 - 2),
            **ens_kwargs,
        }
        self.W_random = rng.normal(0, positive("gain", gain, or_zero=True) / np.sqrt(n), (n, n))
        W_kick, self.W_in, self.W_feedback = (
            positive(name, scale, or_zero=True) * rng.uniform(-1, 1, (n, size))
            for name, scale, size in [
                ("kick", kick, 1),
                ("input_gain", input_gain, size_in),
                ("feedback_gain", feedback_gain, size_out),
            ]
        )
        super().__init__(label, seed, add_to_container)
        self.reset()

        with self:
            self.input = nengo.Node(size_in=size_in, label="input")
            self.output = nengo.Node(size_in=size_out, label="output")
            fading = nengo.Node(size_in=1, label="kick")
            decay = Highpass(tau)
            decay._may_lag = True  # the kick only disturbs the pool, so it may come a step late
            nengo.Connection(nengo.Node(1, label="step"), fading, synapse=decay)
            self._external = [(self.input, self.W_in), (fading, W_kick)]
            self._pool = self._make_pool()
            self.ensemble, self.activities = self._pool.ensemble, self._pool.activities
            self._readout = nengo.Connection(
                self.activities, self.output, transform=np.zeros((size_out, n)), synapse=None
            )
        self._prepare()

    @property
    def W(self) -> np.ndarray:
        """The recurrent weights in use, without any feedback of the output."""
        return self._pool.recurrent.transform.init

    @property
    def W_out(self) -> np.ndarray:
        """The readout's weights, a row per output."""
        return self._readout.transform.init

    def run(self, inputs: ArrayLike) -> np.ndarray:
        """The output for `inputs`, without learning. Both have a row per step."""
        rows = _rows("inputs", inputs, self.size_in)
        with self._simulate({self.input: rows}, self.output) as (_, output):
            return output

    def reset(self) -> None:
        """Return the neurons and synapses to their first state. What was learned stays."""
        self._state: dict[tuple[Any, str], np.ndarray] = {}
        self._calls = 0

    def _prepare(self) -> None:
        """Add the parts that a method needs besides the pool and its readout."""

    def _make_pool(self) -> Pool:
        pool = Pool(self.W_random, **self._pool_kwargs)
        for source, weights in self._external:
            nengo.Connection(source, pool.drive, transform=weights, synapse=None)
        return pool

    def _examples(self, inputs: ArrayLike, targets: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        u, f = _rows("inputs", inputs, self.size_in), _rows("targets", targets, self.size_out)
        if len(u) != len(f):
            raise ValidationError(f"has {len(f)} steps, and inputs {len(u)}", attr="targets")
        return u, f

    @contextmanager
    def _simulate(
        self, signals: dict[nengo.Node, np.ndarray], probed: nengo.Node, *beside: nengo.Network
    ) -> Iterator[tuple[nengo.Simulator, np.ndarray]]:
        """Continue from the saved state with these inputs; yield the simulator and probed data."""
        from spikedyn.engine.running import playback, simulator  # Numba is slow to load

        with nengo.Network(add_to_container=False) as model:
            for network in (self, *beside):
                model.add(network)
            for node, rows in signals.items():
                nengo.Connection(nengo.Node(playback(rows, self.dt)), node, synapse=None)
            probe = nengo.Probe(probed, synapse=None)
        seed = (self._pool_kwargs["seed"] + self._calls) % 2**31  # fresh noise in each call
        with simulator(model, engine=self.engine, dt=self.dt, seed=seed) as sim:
            state = state_signals(model, sim.model)
            for key in state.keys() & self._state.keys():
                sim.signals[state[key]] = self._state[key]
            sim.run_steps(len(signals[self.input]))
            yield sim, np.array(sim.data[probe])
            self._state |= {key: sim.signals[signal].copy() for key, signal in state.items()}
            self._calls += 1


def _rows(name: str, signal: ArrayLike, size: int) -> np.ndarray:
    try:
        rows = np.asarray(signal, dtype=float)
    except (TypeError, ValueError):
        raise ValidationError("must be an array of numbers, a row per step", attr=name) from None
    if not rows.size or not (rows.shape[1:] == (size,) or rows.ndim == size == 1):
        raise ValidationError(
            f"must have shape (steps, {size}) with at least one step, got {rows.shape}", attr=name
        )
    if not np.isfinite(rows).all():
        raise ValidationError("must be finite throughout", attr=name)
    return rows.reshape(-1, size)
