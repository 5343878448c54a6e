"""The words and numbers of a benchmark on a user's file, for its page and for the terminal."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from tabulate import tabulate

from spikedyn.datasets.userfile.table import quoted
from spikedyn.experiments.contest.user_file.data import Split
from spikedyn.methods import LABELS

_COSTS = {
    "state_size": "State",
    "parameters": "Parameters",
    "multiply_adds": "Multiply-adds",
    "spikes": "Spikes",
}


def task(about: Mapping[str, Any], horizon: int) -> str:
    """What is predicted from what, as a sentence."""
    when = f"{horizon:,} step{'s' * (horizon > 1)} ahead" if horizon else "at the same step"
    own = about["inputs"] == [about["target"]]
    inputs = "its own past" if own else ", ".join(map(quoted, about["inputs"]))
    return f"The task is to predict {quoted(about['target'])} {when}, from {inputs}."


def values(p: Any, about: Mapping[str, Any], ranked: pd.DataFrame) -> dict[str, Any]:
    """What the page's template needs to know of the task and its outcome."""
    tuned = [
        {"method": _label(row.method), "settings": _settings(row.settings), "edge": row.at_edge}
        for row in ranked.itertuples()
        if row.settings != "{}"
    ]
    return {
        "p": p,
        "file": Path(p.source).name,
        "task": task(about, p.horizon),
        "notes": about["notes"],
        "rows": _rows(ranked),
        "conclusions": conclusions(ranked),
        "tuned": tuned,
        "best": ranked.method.iloc[0],
        "inputs": about["inputs"],
    }


def parts(series: pd.DataFrame, split: Split, horizon: int) -> list[dict[str, str]]:
    """For training, validation and test, how many targets count and which they are."""
    described = []
    for part, recordings in vars(split.data).items():
        origins = split.origins[part]
        if "recording" in series:
            names = series.recording.iloc[origins]
            span = ", ".join(names[:10]) + f" and {len(names) - 10:,} more" * (len(names) > 10)
        else:
            steps = recordings[0].first_row + recordings[0].counted[[0, -1]] + horizon
            span = " to ".join(series.time.iloc[steps].astype(str).str.removesuffix(".0"))
        count = sum(len(recording.counted) for recording in recordings)
        described.append({"name": part.capitalize(), "targets": f"{count:,}", "span": span})
    return described


def printed(ranked: pd.DataFrame) -> str:
    """The ranking and its conclusions, for a terminal."""
    shown = ("Method", "NRMSE", "95% interval", "Behind the best", "Parameters", "Fit, s")
    rows = [{name: row[name] for name in shown} for row in _rows(ranked)]
    table = tabulate(rows, "keys", disable_numparse=True, colalign=["left", *["right"] * 5])
    return "\n".join([table, "", *conclusions(ranked)])


def conclusions(ranked: pd.DataFrame) -> list[str]:
    """Sentences that say who won, how surely, and what spikes cost."""
    sound = ranked[ranked.status == "ok"].set_index("method")
    said = [] if len(sound) else ["Every method failed."]
    if len(sound):
        best, error = _label(sound.index[0]), _error(sound.nrmse.iloc[0])
        said.append(f"{best} has the lowest error: {error} standard deviations of the target.")
        if sound.nrmse.iloc[0] >= 1:
            said.append("That is no better than the mean of the test's targets would do.")
        # A seed that diverges widens a method's interval until no difference is significant.
        unsure = sound.nrmse.iloc[1:][~(sound.difference_low.iloc[1:] > 0)]
        near = unsure <= 2 * sound.nrmse.iloc[0]
        if tied := [*map(_label, unsure.index[near])]:
            said.append(f"These are not significantly worse: {', '.join(tied)}.")
        if wild := [*map(_label, unsure.index[~near])]:
            said.append(f"These have over twice that error, but vary widely: {', '.join(wild)}.")
    if {"rate_dn", "spiking_dn"} <= {*sound.index}:
        rate, spiking = (_error(sound.nrmse[method]) for method in ("rate_dn", "spiking_dn"))
        said.append(f"The Delay Network's error is {rate} with rates, and {spiking} with spikes.")
    if "loihi_emulator_steps" in sound:
        said.append(_on_loihi(sound.loc["spiking_dn"]))
    if edges := [_label(method) for method in sound.index[sound.at_edge != ""]]:
        said.append(f"A tuned setting lies at the edge of its range for: {', '.join(edges)}.")
    failed = ranked[ranked.status != "ok"]
    return said + [f"{_label(row.method)} failed: {row.failure}" for row in failed.itertuples()]


def _on_loihi(row: pd.Series) -> str:
    where = "On the Loihi emulator (not the chip)"
    if row.loihi_emulator_failure:
        return f"{where}, the spiking DN could not run: {row.loihi_emulator_failure}"
    warning = row.loihi_emulator_warning and f" The emulator warned: {row.loihi_emulator_warning}."
    return (
        f"{where}, one seed's spiking DN has an error of {_error(row.loihi_emulator_nrmse)} on "
        f"{row.loihi_emulator_steps:,.0f} test steps, against "
        f"{_error(row.loihi_emulator_cpu_nrmse)} on the CPU. Its readout was fitted again, to the "
        f"emulator's spikes.{warning}"
    )


def _rows(ranked: pd.DataFrame) -> list[dict[str, str]]:
    return [
        {
            "Method": _label(row["method"]),
            "NRMSE": _error(row["nrmse"]) or "failed",
            "95% interval": _interval(row["low"], row["high"]),
            "Behind the best": _interval(row["difference_low"], row["difference_high"]) * (i > 0),
            **{title: "" if np.isnan(row[c]) else f"{row[c]:,.0f}" for c, title in _COSTS.items()},
            "Fit, s": "" if np.isnan(row["fit_seconds"]) else f"{row['fit_seconds']:.3f}",
        }
        for i, row in enumerate(ranked.to_dict("records"))
    ]


def _label(method: str) -> str:
    return LABELS.get(method, method)


def _error(value: float) -> str:
    if np.isnan(value):
        return ""
    return f"{value:.3f}" if 0.001 <= abs(value) < 1000 else f"{value:.2g}"


def _interval(low: float, high: float) -> str:
    return "" if np.isnan(low) else f"{_error(low)} to {_error(high)}"


def _settings(text: str) -> str:
    return ", ".join(
        f"{name} = {f'{value:.3g}' if isinstance(value, float) else value}"
        for name, value in json.loads(text).items()
    )
