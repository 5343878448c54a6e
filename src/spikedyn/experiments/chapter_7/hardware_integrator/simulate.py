import nengo
import numpy as np
from nengo.dists import Uniform

from spikedyn.engine.running import playback
from spikedyn.experiments.chapter_7.hardware_integrator.params import Params
from spikedyn.experiments.chapter_7.platforms import Pools, platform
from spikedyn.hardware.backends import Mismatch, run
from spikedyn.kit import Tables, Trial
from spikedyn.signal import nrmse, s, white_noise
from spikedyn.synapses import Lowpass, ss2sim

SAMPLES_PER_CYCLE = 100  # of the stored traces, at the input's highest frequency


def stimulus(p: Params) -> np.ndarray:
    """An input whose integral is noise with a peak of 1, started where both are nearest zero."""
    x = white_noise(p.duration, p.cutoff, dt=p.dt, seed=p.signal_seed)
    x = x / np.abs(x).max()
    u = p.theta * (np.roll(x, -1) - x) / p.dt
    return np.roll(u, -np.argmin(u**2 + 2 * x**2))


def integrator(
    p: Params, pools: Pools, u: np.ndarray, seed: int
) -> tuple[nengo.Network, nengo.Probe]:
    """One pool with theta x' = u, by the discrete mapping of Eq. 5.9 (section 7.1)."""
    mapped = ss2sim(1 / (p.theta * s), pools.tau, p.dt)
    # The state of a transfer function has no fixed scale. This one is the output itself.
    A, B = mapped.A, mapped.C @ mapped.B
    with nengo.Network(seed=seed) as network:
        x = nengo.Ensemble(
            pools.neurons,
            1,
            neuron_type=getattr(nengo, pools.neuron_type)(),
            max_rates=Uniform(*pools.max_rates),
            intercepts=Uniform(*pools.intercepts),
        )
        nengo.Connection(nengo.Node(playback(u, p.dt)), x, transform=B, synapse=pools.tau)
        nengo.Connection(x, x, transform=A, synapse=pools.tau)
        return network, nengo.Probe(x)


def integrate(p: Params, trial: Trial) -> Tables:
    """Integrate the same input with a new network, and filter the result and the ideal alike."""
    u = stimulus(p)
    network, probe = integrator(p, getattr(p, platform(trial.backend)), u, trial.seed)
    data = run(
        network,
        p.duration,
        trial.backend,
        dt=p.dt,
        prepare_inputs=p.loihi.prepare_inputs,
        mismatch=Mismatch(**dict(p.mismatch), seed=trial.shared_seed("chip")),
    )
    lowpass = Lowpass(p.probe_tau)
    output = lowpass.filt(data[probe][:, 0], dt=p.dt)
    ideal = lowpass.filt(np.cumsum(u) * p.dt / p.theta, dt=p.dt)
    stride = max(1, round(1 / (SAMPLES_PER_CYCLE * p.cutoff * p.dt)))
    traces = {"time": p.dt * np.arange(1, len(u) + 1), "output": output, "ideal": ideal}
    return {
        "errors": {"nrmse": nrmse(output, target=ideal)},
        "traces": {name: v[stride - 1 :: stride].astype(np.float32) for name, v in traces.items()},
    }


def uncompensated(p: Params, trial: Trial) -> Tables:
    """As `integrate`, but every synapse is driven as if it were the mean lowpass."""
    mismatch = p.mismatch.model_copy(update={"compensate": False})
    return integrate(p.model_copy(update={"mismatch": mismatch}), trial)
