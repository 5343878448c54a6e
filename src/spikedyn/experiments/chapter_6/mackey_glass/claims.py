"""The claims of Table 6.2: the size, the error and the training time of the three stacks."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_6.epoch_time import lstm_over_dn
from spikedyn.experiments.chapter_6.mackey_glass.measures import (
    by_model,
    has_released,
    on_test_sets,
    pooled,
    released_recall,
    resampled,
    rows_of,
    with_interval,
)
from spikedyn.experiments.chapter_6.mackey_glass.params import NAMES
from spikedyn.kit import Estimate, Measurement, Results, claim


def _parameters(results: Results, model: str) -> Estimate:
    return Estimate(results["sizes"].set_index("model").parameters[model])


def _described(results: Results, task: str, model: str) -> str:
    rows, p = rows_of(results["errors"], task, model), results.params("errors")
    seeds = rows.groupby("trial").nrmse.agg(pooled)
    spread = f" Its {len(seeds)} seeds range from {seeds.min():.3f} to {seeds.max():.3f}."
    return (
        f"After {p.training.epochs} epochs the {NAMES[model]} has an NRMSE of "
        f"{pooled(rows.nrmse):.3f}, or {pooled(rows.settled_nrmse):.3f} without the first "
        f"{p.settling} steps.{spread if len(seeds) > 1 else ''}"
    )


def _error(results: Results, task: str, model: str, *rivals: str) -> Measurement:
    """A model's test error, divided by the lowest of its rivals' if there are any."""
    rows = [rows_of(results["errors"], task, one) for one in (model, *rivals)]
    own, *others = map(resampled, rows)
    seeds = rows[0].trial.nunique()
    return Measurement(
        with_interval(own / np.min(others, axis=0) if others else own, len(rows[0])),
        note=f"The interval covers the test sequences and {seeds} seeds of each stack."
        if seeds > 1
        else "Each stack is trained from one seed, so the interval covers only the test sequences.",
        evidence=" ".join(_described(results, task, one) for one in (model, *rivals)),
    )


def _recall(results: Results, model: str) -> Measurement:
    baselines = [
        ("a shift register", "baseline_errors", "shift_register"),
        ("a linear filter", "ridge_errors", "ridge"),
    ]
    trivial = {
        name: float(pooled(rows_of(results[table], "recall", baseline).nrmse))
        for name, table, baseline in baselines
        if table in results
    }
    return replace(_error(results, "recall", model), trivial=trivial)


def _prediction(results: Results, model: str) -> Measurement:
    measured = _error(results, "predict", model)
    if not results.departures("full"):
        return measured
    return replace(measured, note="This training is reduced, so it cannot rank the stacks.")


def _released_draws(results: Results) -> pd.DataFrame | None:
    """The released networks' recall error overall, and then on test sets of the thesis's size."""
    if not has_released(results) or "released_starts" not in results:
        return None
    return on_test_sets(released_recall(results), results.params("released_errors").test_sequences)


@claim(uses=["mackey_glass.cost"], arithmetic="it counts the weights of the stated architecture")
def mg_parameters_lstm(results: Results) -> Estimate:
    return _parameters(results, "lstm")


@claim(uses=["mackey_glass.cost"], arithmetic="it counts the weights of the stated architecture")
def mg_parameters_dn(results: Results) -> Estimate:
    return _parameters(results, "dn")


@claim(uses=["mackey_glass.cost"], arithmetic="it counts the weights of the stated architecture")
def mg_parameters_hybrid(results: Results) -> Estimate:
    return _parameters(results, "hybrid")


@claim(
    uses=["mackey_glass.train", "mackey_glass.ridge", "mackey_glass.baselines"],
    weak="only the run at full decides it",
)
def mg_recall_lstm(results: Results) -> Measurement:
    return _recall(results, "lstm")


@claim(
    uses=["mackey_glass.train", "mackey_glass.ridge", "mackey_glass.baselines"],
    weak="only the run at full decides it",
)
def mg_recall_dn(results: Results) -> Measurement:
    return _recall(results, "dn")


@claim(
    uses=["mackey_glass.train", "mackey_glass.ridge", "mackey_glass.baselines"],
    weak="only the run at full decides it",
)
def mg_recall_hybrid(results: Results) -> Measurement:
    return _recall(results, "hybrid")


@claim(uses=["mackey_glass.train"], weak="the thesis has no such number")
def mg_predict_lstm(results: Results) -> Measurement:
    return _prediction(results, "lstm")


@claim(uses=["mackey_glass.train"], weak="the thesis has no such number")
def mg_predict_dn(results: Results) -> Measurement:
    return _prediction(results, "dn")


@claim(uses=["mackey_glass.train"], weak="the thesis has no such number")
def mg_predict_hybrid(results: Results) -> Measurement:
    return _prediction(results, "hybrid")


@claim(
    uses=["mackey_glass.train", "mackey_glass.released", "mackey_glass.released_starts"],
    weak="only the run at full decides it",
)
def mg_hybrid_best(results: Results) -> Measurement:
    measured = _error(results, "recall", "hybrid", "lstm", "dn")
    if (draws := _released_draws(results)) is None:
        return measured
    share = (draws.idxmin(axis=1)[1:] == "hybrid").mean()
    context = f"the author's released hybrid recalls best on {share:.0%} of random test sets"
    return replace(measured, context=context)


@claim(
    uses=[
        "mackey_glass.train",
        "mackey_glass.baselines",
        "mackey_glass.released",
        "mackey_glass.released_starts",
    ],
    weak="only the run at full decides it",
)
def mg_predict_dn_beats_lstm(results: Results) -> Measurement:
    measured = _error(results, "predict", "dn", "lstm")
    context = ""
    if "baseline_errors" in results:
        nvar = rows_of(results["baseline_errors"], "predict", "nvar")
        context = (
            f"a polynomial regression of {results.params('baseline_errors').nvar.weights} weights "
            f"(NVAR) predicts with an NRMSE of {pooled(nvar.nrmse):.3f}, or "
            f"{pooled(nvar.settled_nrmse):.4f} after start-up"
        )
    return replace(
        measured, context=context, cause=_why_not_lower(results), ruled_out=_ruled_out(results)
    )


def _why_not_lower(results: Results) -> str:
    """Explain why the DN is not below the LSTM, if the released networks bear the reason out."""
    if (draws := _released_draws(results)) is None:
        return ""
    ratios, errors = draws.dn / draws.lstm, results["released_errors"]
    whole, settled = by_model(errors), by_model(errors, "settled_nrmse").recall
    if ratios[0] <= 1 or (whole.predict < 2 * whole.published).any():
        return ""
    return (
        "The published ranking is of recall, on one test set, and was never measured on "
        f"prediction. Even on recall, the author's released DN has {ratios[0]:.2f} times the error "
        f"of his LSTM, and beats it on {(ratios[1:] < 1).mean():.0%} of random test sets. "
        f"Without each sequence's start-up, their errors on recall are {settled['dn']:.3f} (DN) "
        f"and {settled['lstm']:.3f} (LSTM)."
    )


def _ruled_out(results: Results) -> str:
    """Say which explanations of the DN's higher error on prediction this run's training refutes."""
    if results.departures("full"):  # stacks that have hardly learned refute nothing
        return ""
    p = results.params("errors")
    dn, lstm = (rows_of(results["errors"], "predict", model) for model in ("dn", "lstm"))
    settled = pooled(dn.settled_nrmse) / pooled(lstm.settled_nrmse)
    own, other = (rows.groupby("sequence").nrmse.agg(pooled) for rows in (dn, lstm))
    run, reasons = f"in the run of {p.training.epochs} epochs", []
    if settled > 1:
        reasons.append(
            f"Start-up error is not the cause: {run}, the ratio is {settled:.2f} without the first "
            f"{p.settling} steps."
        )
    if np.percentile(resampled(dn) / resampled(lstm), 2.5) > 1:
        reasons.append(
            f"Our draw of test sequences is not the cause: {run}, the DN predicts worse on "
            f"{(own > other).sum()} of the {len(own)}."
        )
    return " ".join(reasons)


@claim(uses=["mackey_glass.cost"], timed=True, control="high_order")
def mg_epoch_time(results: Results) -> Measurement:
    return lstm_over_dn(results, "mg_epoch_time", "timing", "the chaotic series")


@claim(
    uses=["mackey_glass.released", "mackey_glass.released_starts"],
    optional=True,
    control="no_memory",
)
def mg_released_recall(results: Results) -> Measurement:
    if missing := results["released_outcome"].missing.iloc[0]:
        return Measurement(None, f"The folder {missing}.")
    errors, published = released_recall(results), by_model(results["released_errors"]).published
    ours = on_test_sets(errors, len(errors))
    evidence = [
        f"The released {NAMES[model]} has an NRMSE of {ours[model][0]:.4f} (published {value:.4f})."
        for model, value in published.items()
    ]
    if (draws := _released_draws(results)) is not None:
        low, high = draws.lstm[1:].quantile([0.025, 0.975])
        evidence.append(
            f"On one test set of the thesis's size, the LSTM's lies between {low:.4f} and "
            f"{high:.4f} in 95% of draws."
        )
    return Measurement(
        with_interval((ours / published - 1).abs().max(axis=1), len(errors)),
        note=f"We use {len(errors):,} sequences, and the published errors are of one test set.",
        evidence=" ".join(evidence),
    )
