"""Train stacks to output delayed copies of band-limited noise, and test them."""

import numpy as np

from spikedyn.datasets import released
from spikedyn.deep import LSTM, DelayCells, Dense, Stack, fit, load_keras
from spikedyn.experiments.chapter_6.capacity.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import nrmse, shift, white_noise

RELEASED_DELAYS = np.linspace(0, 1000, 50).astype(int)
"""The delays, in steps, that the released networks learned. They output the longest first."""


def fine(p: Params, trial: Trial) -> Tables:
    """Train a stack to delay band-limited noise, and test it at each delay (Figure 6.14)."""
    operations = {"multiply_adds": build(p, trial.condition["model"]).multiply_adds(1)}
    return {**_train_and_test(p, trial, p.dt, p.epochs), "operations": operations}


def coarse(p: Params, trial: Trial) -> Tables:
    """Train and test on the same signals, sampled at the longer time step."""
    return _train_and_test(p, trial, p.coarse.dt, p.coarse.epochs)


def evaluate_released(p: Params, trial: Trial) -> Tables:
    """Test one of the author's trained networks on the test signals of Figure 6.14."""
    missing = released.missing(p.released_dir, released.CAPACITY.values())
    if not np.array_equal(delay_steps(p, p.dt), RELEASED_DELAYS):
        missing = "the released networks were trained for other delays"
    if missing:
        return {"outcome": {"missing": missing}}
    name = released.CAPACITY[trial.condition["model"]]
    stack, weights = load_keras(released.checked(p.released_dir, name))
    inputs, targets = examples(p, p.dt, p.test_sequences, trial.shared_seed("test"))
    outputs = stack.predict(weights, inputs)[..., ::-1]
    return {"errors": _errors(p, p.dt, outputs, targets), "outcome": {"missing": ""}}


def build(p: Params, model: str) -> Stack:
    """Stack LSTM or Delay Network layers under a dense layer with one output per delay."""
    if model == "lstm":
        return Stack([LSTM(p.units)] * p.layers + [Dense(p.delays, "tanh")], model)
    theta = p.coarse.rescaled_theta if model == "dn_rescaled" else p.theta
    cells = DelayCells(p.units, p.order, theta, method="euler")
    return Stack([cells] * p.layers + [Dense(p.delays)], model)


def delay_steps(p: Params, dt: float) -> np.ndarray:
    """The delay of each output, in steps of `dt`."""
    return np.linspace(0, round(p.window / dt), p.delays).astype(int)


def examples(p: Params, dt: float, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Noise that peaks at ±1, sampled every `dt`, and its delayed copies."""
    seeds = np.random.default_rng(seed).integers(2**31 - 1, size=count).tolist()
    u = np.column_stack([white_noise(p.duration, p.cutoff, dt=p.dt, seed=s) for s in seeds])
    u = (u / np.abs(u).max(axis=0))[:: round(dt / p.dt)].astype(np.float32)
    return u.T[..., None], np.stack([shift(u, lag).T for lag in delay_steps(p, dt)], axis=-1)


def _train_and_test(p: Params, trial: Trial, dt: float, epochs: int) -> Tables:
    stack = build(p, trial.condition["model"])
    trained = fit(
        stack,
        stack.init(1, seed=trial.seed),
        examples(p, dt, p.training_sequences, trial.shared_seed("training")),
        examples(p, dt, p.validation_sequences, trial.shared_seed("validation")),
        epochs=epochs,
        batch_size=p.batch_size,
        learning_rate=p.learning_rate,
        seed=trial.shared_seed("order"),
        checkpoint=trial.checkpoint,
        progress=trial.progress,
    )
    inputs, targets = examples(p, dt, p.test_sequences, trial.shared_seed("test"))
    outputs = stack.predict(trained.weights, inputs, batch_size=p.batch_size)
    return {"history": trained.history, "errors": _errors(p, dt, outputs, targets)}


def _errors(p: Params, dt: float, outputs: np.ndarray, targets: np.ndarray) -> Tables:
    errors = [nrmse(y, target, axis=0) for y, target in zip(outputs, targets, strict=True)]
    return {
        "sequence": np.repeat(np.arange(p.test_sequences), p.delays),
        "delay_steps": np.tile(delay_steps(p, dt), p.test_sequences),
        "nrmse": np.concatenate(errors),
    }
