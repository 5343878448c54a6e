import nengo
import numpy as np
from nengo.dists import Uniform
from nengo.utils.ensemble import tuning_curves
from nengo.utils.numpy import rms
from scipy.stats import kstest, norm

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_3.error_sources.params import Channel, Params
from spikedyn.kit import Tables, Trial
from spikedyn.neurons import init_lif, isi_position, nengo2, state_discrepancy
from spikedyn.solvers import CompactLstsqL2

_BLOCK = 50  # steps between readings of the neurons' states, which would otherwise fill memory
_POINTS = 301  # on a drawn curve


class _Twins(nengo.Network):
    """A spiking ensemble at rest and a non-spiking copy of it, both given `u` unfiltered."""

    def __init__(self, p: Channel, u: np.ndarray, seed: int) -> None:
        super().__init__(seed=seed)
        self.steps, self.outputs = len(u), {}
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
            self.states = [
                nengo.Probe(self.x.neurons, name)
                for name in ("input", "voltage", "refractory_time")
            ]

    def run(self, sim: nengo.Simulator) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """The three outputs, and the spiking neurons' ISI positions, at every step."""
        outputs = {name: np.empty(self.steps) for name in self.outputs}
        positions = np.empty((self.steps, self.x.n_neurons))
        for start in range(0, self.steps, _BLOCK):
            sim.run_steps(min(_BLOCK, self.steps - start))
            block = slice(start, start + _BLOCK)
            current, voltage, refractory = (sim.data[probe] for probe in self.states)
            positions[block] = isi_position(
                self.x.neuron_type, current, voltage, refractory, sim.dt
            )
            for name, probe in self.outputs.items():
                outputs[name][block] = sim.data[probe][:, 0]
            sim.clear_probes()
        return outputs, positions


def constant(params: Params, trial: Trial) -> Tables:
    """Step from rest to an input of 1, and separate the three errors (Figure 3.3)."""
    p = params.constant
    time = p.dt * np.arange(1, round(p.duration / p.dt) + 1)
    twins = _Twins(p, np.ones_like(time), trial.seed)
    with simulator(twins, engine=trial.backend, dt=p.dt) as sim:
        outputs, positions = twins.run(sim)
    noise = (outputs["spiking"] - outputs["rate"])[round(p.discard / p.dt) :]
    summary = {"ks_statistic": kstest(noise, norm(scale=noise.std()).cdf).statistic}
    if trial.index:
        return {"noise": summary}

    x, rates = tuning_curves(twins.x, sim, np.linspace(-1, 1, _POINTS)[:, None])
    half = round(p.window / p.dt / 2)
    centres = np.unique(np.linspace(0, len(time) - 1, _POINTS).astype(int))
    pooled = [state_discrepancy(positions[max(k - half, 0) : k + half + 1]) for k in centres]
    return {
        "noise": summary,
        "response": {name: y.astype(np.float32) for name, y in {"time": time, **outputs}.items()},
        "distortion": {"x": x[:, 0], "decoded": rates @ sim.data[twins.readout].weights[0]},
        "discrepancy": {"time": time[centres], "ks_statistic": pooled},
    }


def sines(params: Params, trial: Trial) -> Tables:
    """Encode a sine from a mixed state, and measure how far it unmixes (Figure 3.4)."""
    p = params.sines
    time = p.dt * np.arange(1, round(p.duration / p.dt) + 1)
    twins = _Twins(p, np.sin(2 * np.pi * trial.condition["frequency"] * time), trial.seed)
    with simulator(twins, engine=trial.backend, dt=p.dt) as sim:
        init_lif(sim, twins.x)
        outputs, positions = twins.run(sim)
    error = rms(outputs["spiking"] - outputs["rate"])
    return {"sines": {"ks_statistic": state_discrepancy(positions), "rmse": error}}
