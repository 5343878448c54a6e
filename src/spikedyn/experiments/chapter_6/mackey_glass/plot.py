"""Figure 6.15 and Table 6.2."""

import pandas as pd
import seaborn as sns

from spikedyn.experiments.chapter_6.mackey_glass.measures import (
    by_model,
    has_released,
    pooled,
    resampled,
    rows_of,
    with_interval,
)
from spikedyn.experiments.chapter_6.mackey_glass.params import TASKS
from spikedyn.kit import Drawing, Results, curve, figure, panels, published_claims, table


@figure(uses=["mackey_glass.attractor"])
def fig_6_15(results: Results) -> Drawing:
    """A test sequence of the Mackey-Glass data set traces out its chaotic attractor.

    The input x is plotted against y − x, where y is the target, which makes a delay embedding.
    The thesis calls y a prediction, but its figure has this shape, in which y is the earlier value.
    """
    rows, p = results["attractor"], results.params("attractor")
    earlier, later = rows.input, rows.target  # the table holds the task of prediction
    path = curve("attractor", later, earlier - later)
    fig, axes = panels(height=4)
    axes.plot(path.x, path.y, color="0.8", linewidth=0.8, zorder=1, rasterized=True)
    shades = sns.cubehelix_palette(as_cmap=True)
    dots = axes.scatter(path.x, path.y, 4, rows.step, cmap=shades, linewidths=0, rasterized=True)
    axes.set(xlabel="$x(t)$", ylabel=f"$y(t) - x(t)$, where $y(t) = x(t - {p.horizon})$")
    fig.colorbar(dots, label="Step", aspect=35)
    return Drawing(fig, pd.concat([path, curve("prediction", earlier, later - earlier)]))


@table(
    uses=[
        "mackey_glass.train",
        "mackey_glass.ridge",
        "mackey_glass.baselines",
        "mackey_glass.released",
    ]
)
def table_6_2(results: Results) -> pd.DataFrame:
    """Test error on the Mackey-Glass series, at each network's best validation epoch.

    The thesis describes the task `predict`, whose target is ahead of the input. Its released
    notebook ran `recall`, whose target is as far behind. The published error stands beside both.
    `nrmse` is of the whole test set, and its 95% interval covers the sequences and the `seeds`.
    `settled_nrmse` leaves out the start of each sequence, where a model has seen too little to
    answer. `released_nrmse` is of the author's own trained network, on the same sequences.

    The baselines are our additions. `ridge` is a linear filter of the latest inputs, `nvar` is a
    polynomial regression on a few delayed inputs, and `shift_register` repeats the earlier input.

    At the scale `standard`, training stops after a few epochs, and our stacks are tested on only
    the first sequences. Their errors then decide nothing, and the report shows the recorded run at
    `full` beside them.
    """
    tables = [name for name in ("errors", "ridge_errors", "baseline_errors") if name in results]
    errors = pd.concat([results[name] for name in tables])
    models = results["models"].groupby(["task", "model"])
    best_epoch, trained = models.best_epoch.median().round(), models.parameters.first()
    seconds = results["history"].groupby(["task", "model"]).cpu_seconds.median()
    weights = {"ridge": results.params("ridge_errors").ridge.lags + 1, "shift_register": 0}
    weights["nvar"] = results.params(tables[-1]).nvar.weights
    released = by_model(results["released_errors"]).unstack() if has_released(results) else {}
    published, rows = published_claims().published, []
    for task in TASKS:
        for model in errors.model[errors.task == task].unique():
            key, own = (task, model), rows_of(errors, task, model)
            error = with_interval(resampled(own), len(own))
            rows.append(
                {
                    "task": task,
                    "model": model,
                    "nrmse": error.value,
                    "nrmse_low": error.low,
                    "nrmse_high": error.high,
                    "settled_nrmse": pooled(own.settled_nrmse),
                    "published_nrmse": published.get(f"mg_{task}_{model}"),
                    "parameters": trained.get(key, weights.get(model)),
                    "best_epoch": best_epoch.get(key),
                    "cpu_seconds_per_epoch": seconds.get(key),
                    "released_nrmse": released.get(key),
                    "seeds": models.size().get(key),
                }
            )
    return pd.DataFrame(rows).astype({"best_epoch": "Int64", "seeds": "Int64"})
