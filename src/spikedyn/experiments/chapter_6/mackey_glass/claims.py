from typing import Any

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_6.mackey_glass.measures import by_model, pooled
from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_medians


def _parameters(results: Results, model: str) -> Estimate:
    return Estimate(results["sizes"].set_index("model").parameters[model])


def _rows(errors: pd.DataFrame, task: str, model: str) -> pd.DataFrame:
    return errors[(errors.task == task) & (errors.model == model)]


def _described(results: Results, task: str, model: str) -> str:
    rows, p = _rows(results["errors"], task, model), results.params("errors")
    best = _rows(results["models"], task, model).best_epoch.item()
    return (
        f"{model}: {pooled(rows.nrmse):.3f}, or {pooled(rows.settled_nrmse):.3f} without the "
        f"first {p.settling} steps, in epoch {best} of {p.training.epochs}."
    )


def _error(results: Results, task: str, model: str) -> Measurement:
    error = estimate(_rows(results["errors"], task, model).nrmse, statistic=pooled)
    return Measurement(error, evidence=_described(results, task, model))


def _over_the_lowest(results: Results, task: str, *models: str) -> Measurement:
    """The first model's error over the lowest of the others'."""

    def ratio(first: np.ndarray, *others: np.ndarray, axis: int = -1) -> Any:
        return pooled(first, axis) / np.min([pooled(other, axis) for other in others], axis=0)

    errors = (_rows(results["errors"], task, model).nrmse for model in models)
    return Measurement(
        estimate(*errors, statistic=ratio),
        note="each model is trained once, so the interval is over test sequences alone",
        evidence=" ".join(_described(results, task, model) for model in models),
    )


@claim(uses=["mackey_glass.cost"], control="other_architecture")
def mg_parameters_lstm(results: Results) -> Estimate:
    return _parameters(results, "lstm")


@claim(uses=["mackey_glass.cost"], control="other_architecture")
def mg_parameters_dn(results: Results) -> Estimate:
    return _parameters(results, "dn")


@claim(uses=["mackey_glass.cost"], control="other_architecture")
def mg_parameters_hybrid(results: Results) -> Estimate:
    return _parameters(results, "hybrid")


@claim(uses=["mackey_glass.train"], control="learning_off")
def mg_recall_lstm(results: Results) -> Measurement:
    return _error(results, "recall", "lstm")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_recall_dn(results: Results) -> Measurement:
    return _error(results, "recall", "dn")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_recall_hybrid(results: Results) -> Measurement:
    return _error(results, "recall", "hybrid")


@claim(uses=["mackey_glass.train"], control="learning_off")
def mg_predict_lstm(results: Results) -> Measurement:
    return _error(results, "predict", "lstm")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_predict_dn(results: Results) -> Measurement:
    return _error(results, "predict", "dn")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_predict_hybrid(results: Results) -> Measurement:
    return _error(results, "predict", "hybrid")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_hybrid_best(results: Results) -> Measurement:
    return _over_the_lowest(results, "recall", "hybrid", "lstm", "dn")


@claim(uses=["mackey_glass.train"], control="frozen_delay_cells")
def mg_predict_dn_beats_lstm(results: Results) -> Measurement:
    return _over_the_lowest(results, "predict", "dn", "lstm")


@claim(uses=["mackey_glass.cost"], timed=True, control="other_architecture")
def mg_epoch_time(results: Results) -> Measurement:
    seconds = results["timing"].set_index("model").cpu_seconds
    lstm, dn = seconds.loc[["lstm"]], seconds.loc[["dn"]]
    return Measurement(
        ratio_of_medians(lstm, dn),
        note="on one CPU core, where the published times are of Keras",
        evidence=f"Median CPU seconds per epoch: LSTM {lstm.median():.2f}, DN {dn.median():.2f}.",
    )


@claim(uses=["mackey_glass.released"], optional=True, control="shuffled_readout")
def mg_released_recall(results: Results) -> Measurement:
    if missing := results["released_outcome"].missing.iloc[0]:
        return Measurement(None, missing)
    errors = results["released_errors"]
    models = by_model(errors)
    samples = [_rows(errors, "recall", model).nrmse.to_numpy() for model in models.index]

    def farthest(sequences: np.ndarray, summary: Any = pooled) -> float:
        ours = [summary(sample[sequences.astype(int)]) for sample in samples]
        return np.max(np.abs(ours / models.published.to_numpy() - 1))

    every = np.arange(len(samples[0]))  # resampled together, as the models share them
    listed = ", ".join(
        f"{model} {row.recall:.4f} (published {row.published:.4f})"
        for model, row in models.iterrows()
    )
    return Measurement(
        estimate(every, statistic=farthest),
        note="our test sequences are another draw than the author's",
        evidence=f"Recall NRMSE of the whole test set: {listed}. With the mean of the sequences' "
        f"NRMSEs instead, the distance is {farthest(every, np.mean):.3f}.",
    )
