import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection

from spikedyn.experiments.chapter_6.mackey_glass.params import MODELS, TASKS
from spikedyn.kit import Drawing, Results, curve, estimate, figure, panels, published_claims, table
from spikedyn.kit.style import SEQUENTIAL


@figure(uses=["mackey_glass.attractor"])
def fig_6_15(results: Results) -> Drawing:
    """A test sequence of the Mackey-Glass data set traces out its chaotic attractor.

    x is the input and y its correct prediction, so x against y − x is a delay embedding.
    """
    rows, p = results["attractor"], results.params("attractor")
    path = curve("attractor", rows.input, rows.target - rows.input)
    points = path[["x", "y"]].to_numpy()
    fig, axes = panels(height=4.4)
    segments = list(np.stack([points[:-1], points[1:]], axis=1))
    lines = LineCollection(segments, array=rows.step[1:], cmap=f"{SEQUENTIAL}_r", linewidths=0.5)
    axes.add_collection(lines)
    axes.autoscale()
    axes.set(xlabel="Input x", ylabel=f"Change over the next {p.horizon} steps, y − x")
    fig.colorbar(lines, label="Step")
    return Drawing(fig, path)


@table(uses=["mackey_glass.train", "mackey_glass.ridge"])
def table_6_2(results: Results) -> pd.DataFrame:
    """Test error on the Mackey-Glass series, of each network's best validation epoch.

    The thesis describes the task `predict`, with the target ahead of the input; its released
    notebook ran `recall`, with the target as far behind. Its one published error per model stands
    beside both. `nrmse` is the mean over test sequences, with its 95% interval; `settled_nrmse`
    leaves out their first steps, where a model has seen too little to answer. `ridge` is a linear
    regression on the latest inputs, our addition.
    """
    errors = pd.concat([results["errors"], results["ridge_errors"]]).groupby(["task", "model"])
    models = results["models"].set_index(["task", "model"])
    seconds = results["history"].groupby(["task", "model"]).cpu_seconds.median()
    published, lags = published_claims().published, results.params("ridge_errors").ridge.lags
    rows = []
    for task in TASKS:
        for model in (*MODELS, "ridge"):
            key, trained = (task, model), model != "ridge"
            error = estimate(errors.get_group(key).nrmse)
            rows.append(
                {
                    "task": task,
                    "model": model,
                    "nrmse": error.value,
                    "nrmse_low": error.low,
                    "nrmse_high": error.high,
                    "settled_nrmse": errors.get_group(key).settled_nrmse.mean(),
                    "published_nrmse": published.get(f"mg_{task}_{model}"),
                    "parameters": models.parameters[key] if trained else lags + 1,
                    "best_epoch": models.best_epoch.get(key),
                    "cpu_seconds_per_epoch": seconds.get(key),
                }
            )
    return pd.DataFrame(rows).astype({"best_epoch": "Int64"})
