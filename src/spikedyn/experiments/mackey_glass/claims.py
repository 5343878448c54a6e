from spikedyn.pipeline.claims import Measurement, claim
from spikedyn.pipeline.results import Results
from spikedyn.pipeline.stats import Estimate, estimate, ratio_of_means


def _parameters(results: Results, model: str) -> Estimate:
    models = results["models"]
    return Estimate(models[models.model == model].parameters.iloc[0])


def _error(results: Results, task: str, model: str) -> Measurement:
    errors = results["errors"]
    rows = errors[(errors.task == task) & (errors.model == model)]
    settling = results.params("errors").settling
    note = f"{rows.settled_nrmse.mean():.3f} without the first {settling} steps"
    return Measurement(estimate(rows.nrmse), note)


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
    errors = results["errors"].query("task == 'predict'")
    dn, lstm = (errors[errors.model == model].nrmse for model in ("dn", "lstm"))
    note = f"DN {dn.mean():.3f}, LSTM {lstm.mean():.3f}; one training run each"
    return Measurement(ratio_of_means(dn, lstm), note)
