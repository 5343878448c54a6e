import nengo
import numpy as np
import pandas as pd
from nengo.dists import Uniform
from nengo.utils.ensemble import tuning_curves
from nengo.utils.numpy import rms
from scipy.stats import kstest, norm

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_3.error_sources.params import Channel, Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks.network import Network
from spikedyn.neurons import init_lif, isi_position, nengo2, state_discrepancy
from spikedyn.solvers import CompactLstsqL2

_BLOCK = 50  # recorded states between readings of the probes, which would otherwise fill memory
_POINTS = 301  # points on a drawn curve
_SAMPLES = 1500  # samples of each neuron's drawn state


class _Twins(Network):
    """A spiking ensemble at rest and a non-spiking copy of it, both given `u` unfiltered.

    With `states`, the spiking neurons' states are recorded once in every `stride` steps.
    """

    def __init__(
        self, p: Channel, u: np.ndarray, seed: int, states: bool = True, stride: int = 1
    ) -> None:
        super().__init__(seed=seed)
        self.outputs = {}
        tuning = {"intercepts": Uniform(*p.intercepts), "max_rates": Uniform(*p.max_rates)}
        with self:
            stimulus = nengo.Node(playback(u, p.dt))
            self.outputs["ideal"] = nengo.Probe(stimulus, synapse=p.tau)
            for name, kind in {"rate": nengo.LIFRate(), "spiking": nengo2.LIF}.items():
                self.x = nengo.Ensemble(p.neurons, 1, neuron_type=kind, seed=seed, **tuning)
                decoded = nengo.Node(size_in=1)
                nengo.Connection(stimulus, self.x, synapse=None)
                self.readout = nengo.Connection(
                    self.x, decoded, synapse=None, solver=CompactLstsqL2()
                )
                self.outputs[name] = nengo.Probe(decoded, synapse=p.tau)
            names = ("input", "voltage", "refractory_time") if states else ()
            self.states = [
                nengo.Probe(self.x.neurons, n, sample_every=stride * p.dt) for n in names
            ]

    def decoded(self, sim: nengo.Simulator) -> dict[str, np.ndarray]:
        """The three outputs, at each recorded step."""
        return {name: sim.data[probe][:, 0] for name, probe in self.outputs.items()}

    def positions(self, sim: nengo.Simulator) -> np.ndarray:
        """The spiking neurons' ISI positions, at each recorded step."""
        current, voltage, refractory = (sim.data[probe] for probe in self.states)
        return isi_position(self.x.neuron_type, current, voltage, refractory, sim.dt)


def _times(p: Channel) -> np.ndarray:
    return p.dt * np.arange(1, round(p.duration / p.dt) + 1)


def constant(params: Params, trial: Trial) -> Tables:
    """Step from rest to an input of 1, and separate the three errors (Figure 3.3)."""
    p, time = params.constant, _times(params.constant)
    twins = _Twins(p, np.ones_like(time), trial.seed, states=not trial.index)
    with simulator(twins, engine=trial.backend, dt=p.dt) as sim:
        sim.run_steps(len(time))
    outputs = twins.decoded(sim)
    noise = (outputs["spiking"] - outputs["rate"])[round(p.discard / p.dt) :]
    summary = {"ks_statistic": kstest(noise, norm(scale=noise.std()).cdf).statistic}
    every_trial = {
        "noise": summary,
        "noise_samples": {"noise": noise[:: max(len(noise) // _POINTS, 1)].astype(np.float32)},
    }
    if trial.index:
        return every_trial

    x, rates = tuning_curves(twins.x, sim, np.linspace(-1, 1, _POINTS)[:, None])
    positions, half = twins.positions(sim), round(p.window / p.dt / 2)
    centres = np.unique(np.linspace(0, len(time) - 1, _POINTS).astype(int))
    pooled = [state_discrepancy(positions[max(k - half, 0) : k + half + 1]) for k in centres]
    kept = slice(None, None, max(len(time) // _SAMPLES, 1))
    voltage, refractory = (sim.data[probe][kept] for probe in twins.states[1:])
    refractory = np.maximum(refractory - p.dt, 0)  # Nengo counts the step just taken too
    return {
        **every_trial,
        "response": {name: y.astype(np.float32) for name, y in {"time": time, **outputs}.items()},
        "distortion": {"x": x[:, 0], "decoded": rates @ sim.data[twins.readout].weights[0]},
        "discrepancy": {"time": time[centres], "ks_statistic": pooled},
        "states": _by_neuron(
            time[kept], voltage=voltage, refractory_time=refractory, position=positions[kept]
        ),
    }


def _by_neuron(time: np.ndarray, **states: np.ndarray) -> pd.DataFrame:
    neurons = np.arange(states["voltage"].shape[1])
    index = pd.MultiIndex.from_product([time, neurons], names=["time", "neuron"])
    columns = {name: values.ravel() for name, values in states.items()}
    return pd.DataFrame(columns, index, dtype=np.float32).reset_index()


def _unmixing(p: Channel, frequency: float, trial: Trial, stride: int = 1) -> dict[str, float]:
    """The state discrepancy and the spike noise, from a mixed state, under a sine."""
    u = np.sin(2 * np.pi * frequency * _times(p))
    twins, noise, positions = _Twins(p, u, trial.seed, stride=stride), [], []
    with simulator(twins, engine=trial.backend, dt=p.dt) as sim:
        init_lif(sim, twins.x)
        for start in range(0, len(u), _BLOCK * stride):
            sim.run_steps(min(_BLOCK * stride, len(u) - start))
            outputs = twins.decoded(sim)
            noise.append(outputs["spiking"] - outputs["rate"])
            positions.append(twins.positions(sim).ravel())
            sim.clear_probes()
    discrepancy = state_discrepancy(np.concatenate(positions))
    return {"ks_statistic": discrepancy, "rmse": rms(np.concatenate(noise))}


def sines(p: Params, trial: Trial) -> Tables:
    """Encode a sine from a mixed state, and measure how far it unmixes (Figure 3.4)."""
    return {"sines": _unmixing(p.sines, trial.condition["frequency"], trial, p.sines.stride)}


def rest(p: Params, trial: Trial) -> Tables:
    """Encode a constant from a mixed state, which should stay mixed.

    The discrepancy is then so small that the number of positions matters, so every step is pooled.
    """
    return {"rest": _unmixing(p.sines, 0, trial)}
