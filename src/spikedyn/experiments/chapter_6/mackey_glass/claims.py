from spikedyn.kit import (
    Estimate,
    Measurement,
    Results,
    claim,
    estimate,
    published_claims,
    ratio_of_means,
)


def _parameters(results: Results, model: str) -> Estimate:
    models = results["models"]
    return Estimate(models[models.model == model].parameters.iloc[0])


def _error(results: Results, task: str, model: str) -> Measurement:
    errors = results["errors"]
    rows = errors[(errors.task == task) & (errors.model == model)]
    settling = results.params("errors").settling
    note = f"{rows.settled_nrmse.mean():.3f} without the first {settling} steps"
    error, cause = estimate(rows.nrmse), ""
    if task == "recall" and error.value < published_claims().published[f"mg_recall_{model}"]:
        cause = (
            "better than published: the first targets precede the input, which alone gives a delay "
            "line an error of the published size, but sequences start alike and this model learns "
            "their start"
        )
    return Measurement(error, note, cause)


@claim(uses=["mackey_glass.train"])
def mg_parameters_lstm(results: Results) -> Estimate:
    return _parameters(results, "lstm")


@claim(uses=["mackey_glass.train"])
def mg_parameters_dn(results: Results) -> Estimate:
    return _parameters(results, "dn")


@claim(uses=["mackey_glass.train"])
def mg_parameters_hybrid(results: Results) -> Estimate:
    return _parameters(results, "hybrid")


@claim(uses=["mackey_glass.train"])
def mg_recall_lstm(results: Results) -> Measurement:
    return _error(results, "recall", "lstm")


@claim(uses=["mackey_glass.train"])
def mg_recall_dn(results: Results) -> Measurement:
    return _error(results, "recall", "dn")


@claim(uses=["mackey_glass.train"])
def mg_recall_hybrid(results: Results) -> Measurement:
    return _error(results, "recall", "hybrid")


@claim(uses=["mackey_glass.train"])
def mg_predict_lstm(results: Results) -> Measurement:
    return _error(results, "predict", "lstm")


@claim(uses=["mackey_glass.train"])
def mg_predict_dn(results: Results) -> Measurement:
    return _error(results, "predict", "dn")


@claim(uses=["mackey_glass.train"])
def mg_predict_hybrid(results: Results) -> Measurement:
    return _error(results, "predict", "hybrid")


@claim(uses=["mackey_glass.train"])
def mg_predict_dn_beats_lstm(results: Results) -> Measurement:
    tasks = results["errors"].groupby("task")
    errors = tasks.get_group("predict")
    dn, lstm = (errors[errors.model == model].nrmse for model in ("dn", "lstm"))
    note = f"DN {dn.mean():.3f}, LSTM {lstm.mean():.3f}; one training run each"
    recall = tasks.get_group("recall").groupby("model").settled_nrmse.mean()
    best = results["models"].query("task == 'predict'").set_index("model").best_epoch
    cause = (
        f"the DN validated best in epoch {best['dn']} and the LSTM in {best['lstm']}, of "
        f"{results.params('errors').training.epochs}, so the ratio depends on where training "
        "stops; the published one is of the notebook's task, recall, where ours is "
        f"{recall['dn'] / recall['lstm']:.2f} after the first steps"
    )
    return Measurement(ratio_of_means(dn, lstm), note, cause)
