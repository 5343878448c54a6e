import pandas as pd
import seaborn as sns

from spikedyn.experiments.chapter_6.mackey_glass.measures import by_model, pooled
from spikedyn.experiments.chapter_6.mackey_glass.params import MODELS, TASKS
from spikedyn.kit import Drawing, Results, curve, estimate, figure, panels, published_claims, table


@figure(uses=["mackey_glass.attractor"])
def fig_6_15(results: Results) -> Drawing:
    """A test sequence of the Mackey-Glass data set traces out its chaotic attractor.

    x is the input and y the target, so x against y − x is a delay embedding. The thesis calls y a
    prediction, but its figure has this shape, which is that of recall: y is the earlier value.
    """
    rows, p = results["attractor"], results.params("attractor")
    earlier, later = rows.input, rows.target  # the table is of prediction
    path = curve("attractor", later, earlier - later)
    fig, axes = panels(height=4)
    axes.plot(path.x, path.y, color="0.8", linewidth=0.8, zorder=1, rasterized=True)
    shades = sns.cubehelix_palette(as_cmap=True)
    dots = axes.scatter(path.x, path.y, 4, rows.step, cmap=shades, linewidths=0, rasterized=True)
    axes.set(xlabel="$x(t)$", ylabel=f"$y(t) - x(t)$, where $y(t) = x(t - {p.horizon})$")
    fig.colorbar(dots, label="Step", aspect=35)
    return Drawing(fig, pd.concat([path, curve("prediction", earlier, later - earlier)]))


@table(uses=["mackey_glass.train", "mackey_glass.ridge", "mackey_glass.released"])
def table_6_2(results: Results) -> pd.DataFrame:
    """Test error on the Mackey-Glass series, of each network's best validation epoch.

    The thesis describes the task `predict`, with the target ahead of the input; its released
    notebook ran `recall`, with the target as far behind. Its one published error per model stands
    beside both. `nrmse` is of the whole test set, with its 95% interval; `settled_nrmse` leaves
    out each sequence's first steps, where a model has seen too little to answer. `released_nrmse`
    is of the author's own trained network. `ridge` is a linear regression on the latest inputs,
    our addition.
    """
    errors = pd.concat([results["errors"], results["ridge_errors"]]).groupby(["task", "model"])
    models = results["models"].set_index(["task", "model"])
    seconds = results["history"].groupby(["task", "model"]).cpu_seconds.median()
    published, lags = published_claims().published, results.params("ridge_errors").ridge.lags
    at_hand = "released_errors" in results and len(results["released_errors"])
    released = by_model(results["released_errors"]).unstack() if at_hand else {}
    rows = []
    for task in TASKS:
        for model in (*MODELS, "ridge"):
            key, trained = (task, model), model != "ridge"
            error = estimate(errors.get_group(key).nrmse, statistic=pooled)
            rows.append(
                {
                    "task": task,
                    "model": model,
                    "nrmse": error.value,
                    "nrmse_low": error.low,
                    "nrmse_high": error.high,
                    "settled_nrmse": pooled(errors.get_group(key).settled_nrmse),
                    "published_nrmse": published.get(f"mg_{task}_{model}"),
                    "parameters": models.parameters[key] if trained else lags + 1,
                    "best_epoch": models.best_epoch.get(key),
                    "cpu_seconds_per_epoch": seconds.get(key),
                    "released_nrmse": released.get(key),
                }
            )
    return pd.DataFrame(rows).astype({"best_epoch": "Int64"})
