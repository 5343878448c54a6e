import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.delay.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import LinearNetwork
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.signal import Balanced, nrmse, shift, white_noise
from spikedyn.signal.trajectories import preferred_directions
from spikedyn.synapses import PadeDelay

_DRAWN_STEPS, _DRAWN_ENCODERS = 2000, 1000


def run(p: Params, trial: Trial) -> Tables:
    """Delay band-limited noise by theta in a spiking network (thesis 6.1.1)."""
    u = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=trial.seed)
    target = shift(u, round(p.theta / p.dt))

    # Each dimension should peak at p.peak. The ideal state gives a first guess at the radii.
    ideal = Balanced()(PadeDelay(p.theta, p.order)).realization.X.filt(u, dt=p.dt)
    radii = abs(ideal).max(axis=0) / p.peak
    x, y = _spiking_delay(p, trial, u, radii)
    for _ in range(p.rescalings):
        radii = radii * abs(x).max(axis=0) / p.peak
        x, y = _spiking_delay(p, trial, u, radii)

    tables = {"trials": {"nrmse": nrmse(y, target=target)}}
    if trial.index > 0:
        return tables
    every = max(1, len(u) // _DRAWN_STEPS)
    time = p.dt * np.arange(1, len(u) + 1)
    traces = {"time": time, "input": u, "target": target, "output": y, **_columns(x)}
    return {
        **tables,
        "traces": {name: trace[::every].astype(np.float32) for name, trace in traces.items()},
        "encoders": _columns(preferred_directions(x[::every], _DRAWN_ENCODERS, seed=trial.seed)),
    }


def _spiking_delay(
    p: Params, trial: Trial, u: np.ndarray, radii: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The state and the output of Eq. 6.4, mapped onto a lowpass by Principle 3."""
    with nengo.Network(seed=trial.seed) as model:
        delay = LinearNetwork(
            PadeDelay(p.theta, p.order),
            n_neurons_per_ensemble=p.neurons // p.order,
            synapse=p.tau,
            input_synapse=p.tau,
            dt=None,
            realizer=Balanced(),
            radii=radii,
            **nengo2_ensemble(),
        )
        nengo.Connection(nengo.Node(playback(u, p.dt)), delay.input, synapse=None)
        # The postsynaptic current is the state, so reading it takes no further filter.
        current = nengo.Probe(delay.state.input)
    x = simulate(model, p.duration, engine=trial.backend, dt=p.dt).data[current]
    return x, x @ delay.C[0]


def _columns(vectors: np.ndarray) -> dict[str, np.ndarray]:
    return {f"x{i}": column for i, column in enumerate(vectors.T)}
