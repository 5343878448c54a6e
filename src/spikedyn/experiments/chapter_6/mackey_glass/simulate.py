from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from spikedyn.datasets import mackey_glass, released
from spikedyn.experiments.chapter_6.mackey_glass.params import MODELS, Networks, Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import nrmse, shift

if TYPE_CHECKING:
    from spikedyn.deep import Stack


def datasets(p: Params, task: str, trial: Trial) -> mackey_glass.Split:
    """The sequences that every method gets."""
    return mackey_glass.split(
        task,
        steps=p.steps,
        horizon=p.horizon,
        training_sequences=p.training_sequences,
        validation_sequences=p.validation_sequences,
        test_sequences=p.test_sequences,
        tau=p.tau,
        substeps=p.substeps,
        transient=p.transient,
        seed=trial.shared_seed("data"),
    )


def attractor(p: Params, trial: Trial) -> Tables:
    """The first test sequence, and the same `horizon` steps later (Figure 6.15)."""
    inputs, targets = datasets(p, "predict", trial)[2]
    x, y = (series[0, :, 0].astype(np.float32) for series in (inputs, targets))
    return {"attractor": {"step": np.arange(p.steps), "input": x, "target": y}}


def build(p: Networks, model: str) -> "Stack":
    # Imported here, so that the steps without a network do not wait for its kernels to load.
    from spikedyn.deep import LSTM, DelayCells, Dense, Stack

    dn = DelayCells(p.units, p.order, p.theta, init="random", train_dynamics=True)
    lstm = LSTM(p.units)
    pattern = {"lstm": (lstm, lstm), "dn": (dn, dn), "hybrid": (dn, lstm)}[model]
    output = Dense(1, "linear" if model == "dn" else "tanh")
    return Stack([*(pattern[i % 2] for i in range(p.layers)), output], model)


def train(p: Params, trial: Trial) -> Tables:
    """Train one model on one task, and test the epoch that validated best (Table 6.2)."""
    from spikedyn.deep import count_parameters, fit

    model, task = trial.condition["model"], trial.condition["task"]
    stack = replace(build(p.networks, model), name=f"{model} ({task})")
    *seen, (inputs, targets) = datasets(p, task, trial)
    training, validation = ((x[:, : p.training.steps], y[:, : p.training.steps]) for x, y in seen)
    trained = fit(
        stack,
        stack.init(1, seed=trial.seed),
        training,
        validation,
        epochs=p.training.epochs,
        batch_size=p.training.batch_size,
        learning_rate=p.training.learning_rate,
        seed=trial.shared_seed("order"),
        checkpoint=trial.checkpoint,
        progress=trial.progress,
    )
    outputs = stack.predict(trained.best_weights, inputs, batch_size=p.training.batch_size)
    return {
        "history": trained.history,
        "errors": _errors(p, outputs, targets),
        "models": {
            "parameters": count_parameters(trained.weights),
            "best_epoch": trained.best_epoch,
        },
    }


def cost(p: Params, trial: Trial) -> Tables:
    """Count the parameters, and time epochs on whole sequences, the LSTM and the DN in turn."""
    from spikedyn.deep import count_parameters, fit

    stacks = {model: build(p.networks, model) for model in MODELS}
    weights = {model: stack.init(1, seed=trial.seed) for model, stack in stacks.items()}
    training, validation, _ = datasets(p, "recall", trial)

    def seconds(model: str, steps: int = p.steps) -> float:
        return fit(
            stacks[model],
            weights[model],
            (training[0][:, :steps], training[1][:, :steps]),
            (validation[0][:, :steps], validation[1][:, :steps]),
            epochs=1,
            batch_size=p.training.batch_size,
            learning_rate=p.training.learning_rate,
        ).history["cpu_seconds"][0]

    for model in ("lstm", "dn"):
        seconds(model, steps=1)  # loads or compiles the kernels
    timing = [
        {"model": model, "repeat": repeat, "cpu_seconds": seconds(model)}
        for repeat in range(1, p.timed_epochs + 1)
        for model in ("lstm", "dn")
    ]
    return {
        "sizes": {"model": MODELS, "parameters": [count_parameters(weights[m]) for m in MODELS]},
        "timing": timing,
    }


def evaluate_released(p: Params, trial: Trial) -> Tables:
    """Test one of the author's trained networks on one task. Without them, say how to get them."""
    if missing := released.missing(p.released_dir, released.MACKEY_GLASS.values()):
        return {"outcome": {"missing": missing}}
    from spikedyn.deep import load_keras

    name = released.MACKEY_GLASS[trial.condition["model"]]
    stack, weights = load_keras(released.checked(p.released_dir, name))
    if trial.control == "shuffled_readout":
        np.random.default_rng(trial.seed).shuffle(weights[-1]["kernel"])
    inputs, targets = datasets(p, trial.condition["task"], trial).test
    errors = _errors(p, stack.predict(weights, inputs), targets)
    return {"errors": errors, "outcome": {"missing": ""}}


def ridge(p: Params, trial: Trial) -> Tables:
    """A linear map from the latest inputs and a constant, with the penalty that validates best."""
    training, validation, test = datasets(p, trial.condition["task"], trial)

    def lagged(inputs: np.ndarray) -> np.ndarray:
        u = inputs[..., 0].T
        return np.stack([*(shift(u, lag) for lag in range(p.ridge.lags)), np.ones_like(u)]).T

    features = lagged(training[0]).reshape(-1, p.ridge.lags + 1)
    gram = features.T @ features / len(features)
    moment = features.T @ training[1].reshape(-1, 1) / len(features)
    fits = [np.linalg.solve(gram + a * np.eye(len(gram)), moment) for a in p.ridge.penalties]
    held = lagged(validation[0])
    best = min(fits, key=lambda weights: nrmse(held @ weights, validation[1]))
    return {"errors": _errors(p, lagged(test[0]) @ best, test[1])}


def _errors(p: Params, outputs: np.ndarray, targets: np.ndarray) -> dict[str, np.ndarray]:
    return {
        "sequence": np.arange(len(targets)),
        "nrmse": nrmse(outputs, targets, axis=(1, 2)),
        "settled_nrmse": nrmse(outputs[:, p.settling :], targets[:, p.settling :], axis=(1, 2)),
    }
