"""Negative controls for the autocorrelation benchmark."""

from dataclasses import replace
from typing import Any

from spikedyn.kit import control


@control(steps=["benchmark"])
def no_recurrence() -> dict[str, Any]:
    """The DNs have no feedback, because their recurrent decoders are regularised to zero."""
    silenced = {"reg_recurrent": 1e6}
    return {"published": {"sigmoid_dn": silenced, "spiking_dn": silenced, "lsm": None}}


@control(steps=["benchmark"])
def nonlinear_esn() -> dict[str, Any]:
    """The ESN's radius is 5, so its units lose the linearity that the thesis blames."""
    return {"published": {"esn": {"radius": 5}, "lsm": None}}


@control(
    steps=["benchmark"],
    sizes={"trials": 5, "published": {"lsm": None}},
    swaps="spikedyn.experiments.chapter_6.bench_autocorrelation.networks:run_test",
)
def unfactored(
    intact: Any, p: Any, model: Any, source: Any, output: Any, task: Any, engine: str
) -> Any:
    """Like the ESN, the DN has a full weight matrix and is simulated on the training signal."""
    import nengo
    import numpy as np

    with model:  # the weights are too faint to change the activity
        neurons = model.all_ensembles[0].neurons
        nengo.Connection(neurons, neurons, transform=np.full((len(neurons),) * 2, 1e-12))
    both = replace(task.test, input=np.concatenate([task.train.input, task.test.input]))
    y = intact(p, model, source, output, replace(task, test=both), engine)
    return y[len(task.train.input) :]
