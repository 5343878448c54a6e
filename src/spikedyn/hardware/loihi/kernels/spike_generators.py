"""The input spikes that nengo-loihi's host sends to the chip, computed for a whole run at once.

Whether a neuron spikes can depend on the last bit, so each operation is rounded as in Nengo.
"""

from functools import lru_cache
from typing import Any

import nengo
import numpy as np

from spikedyn.compiled import caching
from spikedyn.engine.origins import origin


def recognize(model: Any) -> dict[Any, nengo.Connection]:
    """Map each spike input to the connection that drives its generator.

    The result is empty unless the host only scales and lowpasses recordings.
    """
    host, senders = model.host_pre, model.host2chip_senders
    into = {c.post_obj: c for c in host.params if isinstance(c, nengo.Connection)}
    generators = set(model.connection_decode_neurons.values())
    if host.probes or host.time.dtype != np.float64:
        return {}
    for part in host.params:
        if isinstance(part, nengo.Ensemble):
            if part not in generators or not _is_plain(into[part], host.params[into[part]].weights):
                return {}
        elif isinstance(part, nengo.Node) and not (part in senders or _is_recording(part)):
            return {}
    return {model.spike_targets[senders[s]]: into[into[s].pre_obj.ensemble] for s in senders}


def _is_recording(node: Any) -> bool:
    step = getattr(getattr(node, "output", None), "make_step", None)
    return origin(step) == "nengo:PresentInput.make_step" and np.isfinite(node.output.inputs).all()


def _is_plain(c: nengo.Connection, weights: np.ndarray) -> bool:
    """Whether `c` only scales and filters a recording. A sum could round differently here."""
    lowpass = type(c.synapse) is nengo.Lowpass and c.synapse.tau > 0 and c.synapse.method == "zoh"
    sums = weights.ndim == 2 and (np.count_nonzero(weights, axis=1) > 1).any()
    filtered = c.synapse is None or lowpass
    return _is_recording(c.pre_obj) and c.function is None and filtered and not sums


def spikes(host: Any, c: nengo.Connection, steps: int) -> np.ndarray:
    """Whether each neuron spikes at each step, in the generator of a recognized connection.

    With x the scaled and filtered recording, a neuron's voltage gains ``dt max(bias + e x, 0)`` at
    each step. The neuron spikes when the voltage reaches 1, and keeps the fractional part.
    """
    dt, process, weights = host.dt, c.pre_obj.output, host.params[c].weights
    shown = (np.arange(1, steps + 1) * dt - dt) / float(process.presentation_time) + 1e-7
    rows = process.inputs.reshape(len(process.inputs), -1)
    x = rows[shown.astype(int) % len(rows)][:, c.pre_slice].astype(float)
    x = np.ascontiguousarray(x @ weights.T if weights.ndim == 2 else x * weights)
    if c.synapse is not None:
        _filter(x, *_coefficients(c.synapse.tau, dt))
    built, signals = host.params[c.post_obj], host.sig[c.post_obj.neurons]
    gained = np.maximum(built.bias + x @ built.scaled_encoders.T, 0) * dt
    _fire(gained, np.array(signals["voltage"].initial_value))
    return gained != 0


@lru_cache(maxsize=16)
def _coefficients(tau: float, dt: float) -> tuple[float, float]:
    A, B, C, _ = nengo.Lowpass(tau)._get_ss(dt)
    return A.item(), C.item() * B.item()


@caching.kernel()
def _filter(x: np.ndarray, a: float, b: float) -> None:
    for i in range(x.shape[1]):
        state = 0.0
        for t in range(len(x)):
            x[t, i], state = state, a * state + b * x[t, i]


@caching.kernel()
def _fire(gained: np.ndarray, voltage: np.ndarray) -> None:
    """Replace each step's gain in voltage by its number of spikes."""
    for t in range(len(gained)):
        for i in range(len(voltage)):
            total = voltage[i] + gained[t, i]
            gained[t, i] = np.floor(total)
            voltage[i] = total - gained[t, i]
