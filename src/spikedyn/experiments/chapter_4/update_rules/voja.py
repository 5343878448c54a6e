"""Voja draws encoders to the inputs that excite them (Figures 4.2 and 4.3)."""

import nengo
import numpy as np
import pandas as pd
from nengo.dists import Choice

from spikedyn.engine.running import simulate
from spikedyn.experiments.chapter_4.update_rules.inputs import CORNERS, FACES
from spikedyn.experiments.chapter_4.update_rules.params import Params, Voja
from spikedyn.kit import Tables, Trial


def clusters(p: Params, trial: Trial) -> Tables:
    """Learn in two dimensions and, for the drawn trial, in three."""
    circle = {c: _learn(p.circle, CORNERS, c, p.dt, trial) for c in p.circle.intercepts}
    cosines = []
    for intercept, history in circle.items():
        similarity = history[0] @ CORNERS.T
        own = CORNERS[similarity.argmax(axis=1)]
        cosine = (history[-1] * own).sum(axis=1) / np.linalg.norm(history[-1], axis=1)
        attracted = similarity.max(axis=1) > intercept
        cosines.append(pd.DataFrame({"intercept": intercept, "cosine": cosine[attracted]}))
    if trial.index:
        return {"voja": pd.concat(cosines)}
    sphere = {c: _learn(p.sphere, FACES, c, p.dt, trial) for c in p.sphere.intercepts}
    return {
        "voja": pd.concat(cosines),
        "circle": _rows(circle, len(CORNERS) * p.circle.presentation),
        "sphere": _rows(sphere, len(FACES) * p.sphere.presentation),
    }


def _learn(p: Voja, inputs: np.ndarray, intercept: float, dt: float, trial: Trial) -> np.ndarray:
    """The encoders at the start, and after each round of the inputs."""
    period = round(len(inputs) * p.presentation / dt) * dt
    with nengo.Network(seed=trial.seed) as network:
        stimulus = nengo.Node(nengo.processes.PresentInput(inputs, p.presentation))
        memory = nengo.Ensemble(p.neurons, inputs.shape[1], intercepts=Choice([intercept]))
        rule = nengo.Voja(p.learning_rate)
        nengo.Connection(stimulus, memory, synapse=None, learning_rule_type=rule)
        probe = nengo.Probe(memory, "scaled_encoders", sample_every=period)
    # The run takes one extra step, so that rounding cannot lose the last sample.
    sim = simulate(network, p.rounds * period + dt, engine=trial.backend, dt=dt)
    built = sim.data[memory]
    return np.concatenate([[built.encoders], sim.data[probe] / built.gain[:, None]])


def _rows(histories: dict[float, np.ndarray], period: float) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {"intercept": intercept, "time": k * period, "neuron": range(len(encoders))}
            | dict(zip("xyz", encoders.T, strict=False))
        )
        for intercept, history in histories.items()
        for k, encoders in enumerate(history)
    )
