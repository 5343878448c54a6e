"""PES on one spiking neuron, against its transfer function (Figures 4.5 to 4.7)."""

import nengo
import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_4.update_rules.params import Params, Pes
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, nrmse, pes_transfer_function, white_noise, z

_LAST_PHI = 72.5  # the poles reach (-1 ± 17i) / (2 tau), as in Figure 4.7


def _error(
    p: Params, learning_rate: float, reference: np.ndarray, trial: Trial, late: bool = False
) -> np.ndarray:
    """The filtered error in the network of Figure 4.4.

    Nengo 4 applies a weight change one step later than Nengo 2 did. A Nengo synapse also lags by
    one step, so the error's lowpass is wired by hand without that lag. The loop then has the
    published delay. If `late` is true, the extra step is kept.
    """
    gain, bias = nengo.LIF().gain_bias(p.pes.firing_rate, 0)
    decay = np.exp(-p.dt / p.pes.tau)
    with nengo.Network(seed=trial.seed) as network:
        # The neuron has no input. Its bias supplies the current that an input of 1 would.
        neuron = nengo.Ensemble(1, 1, gain=gain, bias=gain + bias)
        output, error = nengo.Node(size_in=1), nengo.Node(size_in=1)
        rule = nengo.PES(learning_rate)
        learned = nengo.Connection(
            neuron.neurons, output, transform=[[0.0]], synapse=None, learning_rule_type=rule
        )
        for source in (output, nengo.Node(playback(-reference, p.dt))):
            nengo.Connection(source, error, transform=1 - decay, synapse=None)
        nengo.Connection(error, error, transform=decay, synapse=~z)
        nengo.Connection(error, learned.learning_rule, synapse=~z if late else None)
        probe = nengo.Probe(error)
    return simulate(network, len(reference) * p.dt, engine=trial.backend, dt=p.dt).data[probe][:, 0]


def _theory(p: Pes, learning_rate: float) -> LinearSystem:
    return pes_transfer_function(learning_rate, [p.firing_rate], p.tau)


def validation(p: Params, trial: Trial) -> Tables:
    """Compare the simulated error with Eq. 4.14's, for a reference of noise."""
    reference = white_noise(p.pes.duration, p.pes.cutoff, dt=p.dt, seed=trial.seed)
    simulated = _error(p, p.pes.learning_rate, reference, trial)
    late = _error(p, p.pes.learning_rate, reference, trial, late=True)
    analytical = _theory(p.pes, p.pes.learning_rate).filt(reference, dt=p.dt)
    time = p.dt * np.arange(1, len(reference) + 1)
    trace = {"time": time, "reference": reference, "simulated": simulated, "analytical": analytical}
    return {
        "pes": {"nrmse": nrmse(simulated, analytical), "nrmse_late": nrmse(late, analytical)},
        "pes_trace": None if trial.index else trace,
    }


def ringing_frequency(signal: np.ndarray, dt: float) -> float:
    """The frequency of the decaying sinusoid that fits best, sought from the spectrum's peak."""
    time = dt * np.arange(len(signal))

    def misfit(pole: np.ndarray) -> np.ndarray:
        wave = np.exp((2j * np.pi * pole[0] - pole[1]) * time)
        basis = np.column_stack([wave.real, wave.imag])
        return basis @ np.linalg.lstsq(basis, signal)[0] - signal

    peak = np.fft.rfftfreq(len(signal), dt)[1 + np.abs(np.fft.rfft(signal))[1:].argmax()]
    return abs(least_squares(misfit, [peak, 0]).x[0])


def oscillators(p: Params, trial: Trial) -> Tables:
    """Set the learning rate for each frequency by Eq. 4.15, and strike it with impulses."""
    between = round(p.pes.impulse_every / p.dt)
    reference = np.tile(np.eye(1, between)[0] / p.dt, p.pes.impulses)
    time = p.dt * np.arange(1, len(reference) + 1)
    frequencies = sorted({*p.pes.frequencies, *p.pes.undrawn_frequencies})
    band = np.linspace(0, 1.4 * max(frequencies), 601)
    rows, traces, passbands = [], [], []
    for frequency in frequencies:
        learning_rate = p.pes.tau * (2 * np.pi * frequency / p.pes.firing_rate) ** 2
        theory, error = _theory(p.pes, learning_rate), _error(p, learning_rate, reference, trial)
        label = {"frequency": frequency, "learning_rate": learning_rate}
        predicted = theory.poles.imag.max() / (2 * np.pi)
        measured = ringing_frequency(error[:between], p.dt)
        rows.append(label | {"predicted": predicted, "measured": measured})
        traces.append(pd.DataFrame(label | {"time": time, "error": error}))
        passbands.append(pd.DataFrame(label | {"at": band, "gain": abs(theory.evaluate(band))}))
    if trial.index:
        return {"oscillators": rows}
    return {"oscillators": rows, "ringing": pd.concat(traces), "passbands": pd.concat(passbands)}


def poles(p: Pes) -> list[dict[str, float]]:
    """Both poles as the learning rate rises, through their collision at phi = 1/4."""
    rows = []
    for phi in [*np.arange(1, 201) / 200, *np.geomspace(1, _LAST_PHI, 41)[1:]]:
        pair = np.sort_complex(_theory(p, phi / (p.tau * p.firing_rate**2)).poles)
        rows += [
            {"phi": phi, "pole": k, "real": pole.real, "imaginary": pole.imag}
            for k, pole in enumerate(pair, start=1)
        ]
    return rows
