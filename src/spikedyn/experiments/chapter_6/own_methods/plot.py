import logging
from collections.abc import Mapping

import pandas as pd
import seaborn as sns

from spikedyn.kit import (
    Drawing,
    Results,
    draw_curves,
    estimate,
    figure,
    letter,
    mean_curves,
    panels,
    style,
)

# The label and colour of each published method, as we recompute it.
_THEIRS = {
    "esn": ("ESN", "esn"),
    "lsm": ("LSM", "lsm"),
    "nef_rate_lif": ("Rate LIF DN", "dn_rate_lif"),
    "nef_rate_tanh": ("Tanh DN", "dn_rate"),
    "nef_spiking_lif": ("Spiking DN", "dn"),
    "sigmoid_dn": ("Sigmoid DN", "dn_rate"),
    "spiking_dn": ("Spiking DN", "dn"),
    "lstm": ("LSTM", "lstm"),
    "dn": ("DN", "dn"),
    "hybrid": ("Hybrid", "hybrid"),
    "released_lstm": ("Released LSTM", "lstm"),
    "released_dn": ("Released DN", "dn"),
    "released_hybrid": ("Released hybrid", "hybrid"),
}


def _own(results: Results, task: str) -> tuple[pd.DataFrame, str]:
    """The rows of the methods that finished a task, and a sentence that names any that failed."""
    rows, table = results[f"own_methods/{task}"], f"own_methods/{task}_failures"
    failures = results[table].itertuples() if table in results else ()
    errors = {row.method: row.error for row in failures}
    for name, error in errors.items():
        logging.getLogger(__name__).warning("methods.%s failed on %s: %s", name, task, error)
    note = f"Failed, and not shown: {', '.join(errors)}." if errors else ""
    return rows[~rows.method.isin(errors)], note


def _labelled(theirs: pd.DataFrame, own: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, str]]:
    """The rows of both under their labels, and a colour for each: grey for the yardstick."""
    colours = {label: style.METHODS[key] for label, key in _THEIRS.values()}
    theirs = theirs.assign(
        method=theirs.method.map({k: label for k, (label, _) in _THEIRS.items()})
    )
    own = own.assign(method=own.method.mask(own.method.isin(colours), own.method + " (own)"))
    names = own.method.unique()
    spare = [style.GREY, "#a50f15", style.YELLOW, *sns.color_palette("husl", len(names)).as_hex()]
    return pd.concat([theirs, own]), colours | dict(zip(names, spare, strict=False))


def _bars(
    groups: Mapping[str, tuple[pd.DataFrame, str]], colours: Mapping[str, str], note: str
) -> Drawing:
    """A panel for each title in `groups`, of one column of its rows."""
    fig, row = panels(1, len(groups), height=3, sharex=True, sharey=True)
    summary, order = [], pd.concat(rows.method for rows, _ in groups.values()).unique()
    for axes, (title, (rows, column)) in zip(row, groups.items(), strict=True):
        sns.barplot(
            rows,
            x=column,
            y="method",
            hue="method",
            order=order,
            palette=colours,
            saturation=1,
            seed=0,
            legend=False,
            ax=axes,
        )
        axes.set(title=title, xlabel="NRMSE", ylabel="")
        errors = rows.groupby("method", sort=False)[column]
        summary += [(title, method, *estimate(values)) for method, values in errors]
    letter(*row)
    if note:
        fig.suptitle(note)
    return Drawing(
        fig, pd.DataFrame(summary, columns=["measure", "method", "value", "low", "high", "n"])
    )


@figure(uses=["own_methods.delay", "bench_linear.benchmark"])
def own_delay(results: Results) -> Drawing:
    """Your methods on the signals of Figure 6.11, beside the thesis's methods as recomputed here.

    The linear filter keeps every recent sample, so it can copy the delayed one exactly.
    """
    own, note = _own(results, "delay")
    rows, colours = _labelled(results["bench_linear/trials"], own)
    curves = mean_curves(rows.assign(ms=(1000 * rows.delay).round(6)), "method", "ms", "nrmse")
    fig, axes = panels(height=3.6)
    draw_curves(axes, curves, colours=colours, marker="o")
    axes.set(xlabel="Delay (ms)", ylabel="NRMSE", title=note)
    fig.legend(loc="outside right center")
    return Drawing(fig, curves)


@figure(uses=["own_methods.autocorrelation", "bench_autocorrelation.benchmark"])
def own_autocorrelation(results: Results) -> Drawing:
    """Your methods on u(t) u(t - θ), beside the thesis's methods as recomputed here."""
    own, note = _own(results, "autocorrelation")
    rows, colours = _labelled(results["bench_autocorrelation/trials"], own)
    measures = {"After the lowpass": "nrmse_filtered", "Unfiltered": "nrmse_unfiltered"}
    return _bars({title: (rows, column) for title, column in measures.items()}, colours, note)


@figure(uses=["own_methods.mackey_glass", "mackey_glass.train", "mackey_glass.released"])
def own_mackey_glass(results: Results) -> Drawing:
    """Your methods on the Mackey-Glass series, beside the thesis's models as retrained here.

    At the scale `standard` their training is too short to set a mark. The author's released
    networks, if they are at hand, are fully trained, but only on recall.
    """
    theirs = results["mackey_glass/errors"].rename(columns={"model": "method"})
    if (table := "mackey_glass/released_errors") in results and len(results[table]):
        released = results[table].query("task == 'recall'")
        theirs = pd.concat([theirs, released.assign(method="released_" + released.model)])
    own, note = _own(results, "mackey_glass")
    rows, colours = _labelled(theirs, own)
    titles = {"Prediction": "predict", "Recall": "recall"}
    return _bars(
        {k: (rows[rows.task == task], "nrmse") for k, task in titles.items()}, colours, note
    )
