"""Train stacks to predict or recall the Mackey-Glass series, and score them beside baselines."""

from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.datasets import mackey_glass, released
from spikedyn.deep import LSTM, DelayCells, Dense, Stack, count_parameters, fit, load_keras
from spikedyn.experiments.chapter_6.mackey_glass.params import MODELS, Networks, Nvar, Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import nrmse, shift


def datasets(p: Params, task: str, trial: Trial) -> mackey_glass.Split:
    """The training, validation and test sequences, which every method and every seed shares."""
    return mackey_glass.split(
        task,
        steps=p.steps,
        horizon=p.horizon,
        training_sequences=p.training_sequences,
        validation_sequences=p.validation_sequences,
        test_sequences=p.test_sequences,
        seed=trial.shared_seed("data"),
        **_equation(p),
    )


def attractor(p: Params, trial: Trial) -> Tables:
    """The first test sequence, and the same sequence `horizon` steps later (Figure 6.15)."""
    inputs, targets = datasets(p, "predict", trial).test
    x, y = (series[0, :, 0].astype(np.float32) for series in (inputs, targets))
    return {"attractor": {"step": np.arange(p.steps), "input": x, "target": y}}


def build(p: Networks, model: str) -> Stack:
    """One of the three stacks of Table 6.2. The hybrid alternates DN and LSTM layers."""
    dn = DelayCells(p.units, p.order, p.theta, init="random", train_dynamics=True)
    lstm = LSTM(p.units)
    pattern = {"lstm": (lstm, lstm), "dn": (dn, dn), "hybrid": (dn, lstm)}[model]
    output = Dense(1, "linear" if model == "dn" else "tanh")
    return Stack([*(pattern[i % 2] for i in range(p.layers)), output], model)


def train(p: Params, trial: Trial) -> Tables:
    """Train one stack on one task, and test the epoch that validated best (Table 6.2)."""
    model, task = trial.condition["model"], trial.condition["task"]
    stack = replace(build(p.networks, model), name=f"{model} ({task})")
    *seen, test = datasets(p, task, trial)
    inputs, targets = (part[: p.training.tested] for part in test)
    training, validation = (_shortened(pair, p.training.steps) for pair in seen)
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
    """Count each stack's parameters and operations, and time the LSTM and the DN in turn."""
    stacks = {model: build(p.networks, model) for model in MODELS}
    weights = {model: stack.init(1, seed=trial.seed) for model, stack in stacks.items()}
    training, validation, _ = datasets(p, "recall", trial)

    def seconds(model: str, steps: int = p.steps) -> float:
        return fit(
            stacks[model],
            weights[model],
            _shortened(training, steps),
            _shortened(validation, steps),
            epochs=1,
            batch_size=p.training.batch_size,
            learning_rate=p.training.learning_rate,
        ).history["cpu_seconds"][0]

    for model in ("lstm", "dn"):
        seconds(model, steps=1)  # loads or compiles the kernels, so that no timed epoch does
    timing = [
        {"model": model, "repeat": repeat, "cpu_seconds": seconds(model)}
        for repeat in range(1, p.timed_epochs + 1)
        for model in ("lstm", "dn")
    ]
    return {
        "sizes": [{"model": m, "parameters": count_parameters(weights[m])} for m in MODELS],
        "operations": [{"model": m, "multiply_adds": stacks[m].multiply_adds(1)} for m in MODELS],
        "timing": timing,
    }


def evaluate_released(p: Params, trial: Trial) -> Tables:
    """Test one of the author's trained networks on one task, or say how to download them."""
    if missing := released.missing(p.released_dir, released.MACKEY_GLASS.values()):
        return {"outcome": {"missing": missing}}
    inputs, targets = datasets(p, trial.condition["task"], trial).test
    outputs = _released_outputs(p, trial.condition["model"], inputs)
    return {"errors": _errors(p, outputs, targets), "outcome": {"missing": ""}}


def released_starts(p: Params, trial: Trial) -> Tables:
    """Measure the released networks' recall error over the first steps of many fresh sequences.

    Nearly all the variation between test sets comes from these steps. `start_nrmse` is the NRMSE
    that a whole sequence would have if its later steps had no error.
    """
    if released.missing(p.released_dir, released.MACKEY_GLASS.values()):
        return {}
    length, seed = p.steps + p.horizon, trial.shared_seed("starts")
    series = mackey_glass.series(p.released_sequences, length, seed=seed, **_equation(p))
    inputs, targets = mackey_glass.examples(series, "recall", p.horizon)
    energy, rows = np.sum(targets**2, axis=(1, 2)), []
    for model in MODELS:
        outputs = _released_outputs(p, model, inputs[:, : max(p.settling, 1)])
        errors = (outputs - targets[:, : outputs.shape[1]])[:, : p.settling]
        start = np.sqrt(np.sum(errors**2, axis=(1, 2)) / energy)
        rows.append(pd.DataFrame({"model": model, "start_nrmse": start}))
    return {"released_starts": pd.concat(rows).reset_index(names="sequence")}


def ridge(p: Params, trial: Trial) -> Tables:
    """Fit a linear filter of the latest inputs, with the penalty that validates best."""
    training, validation, test = datasets(p, trial.condition["task"], trial)

    def lagged(inputs: np.ndarray) -> np.ndarray:
        u = inputs[..., 0].T
        return np.stack([*(shift(u, lag) for lag in range(p.ridge.lags)), np.ones_like(u)]).T

    features = lagged(training[0]).reshape(-1, p.ridge.lags + 1)
    fits = _ridge_fits(features, training[1].reshape(-1, 1), p.ridge.penalties)
    held = lagged(validation[0])
    best = min(fits, key=lambda weights: nrmse(held @ weights, validation[1]))
    return {"errors": _errors(p, lagged(test[0]) @ best, test[1])}


def baselines(p: Params, trial: Trial) -> Tables:
    """Recall by a shift register, or predict by a nonlinear vector autoregression (NVAR).

    Both answer 0, which is the mean of the series, until they have seen all the inputs they need.
    """
    (x, y), _, (inputs, targets) = datasets(p, trial.condition["task"], trial)
    if trial.condition["model"] == "shift_register":
        outputs = np.array([shift(u, p.horizon) for u in inputs])
    else:
        features = np.concatenate([_monomials(p.nvar, u) for u in x])
        (weights,) = _ridge_fits(features, y.reshape(-1, 1), [p.nvar.penalty])
        outputs = np.array([_monomials(p.nvar, u) @ weights for u in inputs])
    return {"errors": _errors(p, outputs, targets)}


def _monomials(p: Nvar, u: np.ndarray) -> np.ndarray:
    """Every product of up to `degree` delayed inputs, or zeros while one of them is unknown."""
    factors = [np.ones(len(u)), *(shift(u[:, 0], tap * p.spacing) for tap in range(p.taps))]
    chosen = combinations_with_replacement(factors, p.degree)
    features = np.array([np.prod(each, axis=0) for each in chosen]).T
    features[: (p.taps - 1) * p.spacing] = 0
    return features


def _ridge_fits(features: np.ndarray, targets: np.ndarray, penalties: list[float]) -> list[Any]:
    gram, moment = features.T @ features / len(features), features.T @ targets / len(features)
    return [np.linalg.solve(gram + penalty * np.eye(len(gram)), moment) for penalty in penalties]


def _equation(p: Params) -> dict[str, Any]:
    return {"tau": p.tau, "substeps": p.substeps, "transient": p.transient}


def _shortened(pair: mackey_glass.Pair, steps: int) -> mackey_glass.Pair:
    return pair[0][:, :steps], pair[1][:, :steps]


def _released_outputs(p: Params, model: str, inputs: np.ndarray) -> np.ndarray:
    stack, weights = load_keras(released.checked(p.released_dir, released.MACKEY_GLASS[model]))
    return stack.predict(weights, inputs)


def _errors(p: Params, outputs: np.ndarray, targets: np.ndarray) -> dict[str, np.ndarray]:
    return {
        "sequence": np.arange(len(targets)),
        "nrmse": nrmse(outputs, targets, axis=(1, 2)),
        "settled_nrmse": nrmse(outputs[:, p.settling :], targets[:, p.settling :], axis=(1, 2)),
    }
