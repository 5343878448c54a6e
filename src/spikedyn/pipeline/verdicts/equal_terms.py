"""Whether each of the thesis's comparisons survives when the methods meet on equal terms."""

import pandas as pd

from spikedyn.methods import LABELS
from spikedyn.methods.contest.comparison import margin
from spikedyn.pipeline.verdicts.statements import Rematch, Statement

COLUMNS = ["signal", "noise", "method", "seed", "nrmse", "fit_seconds"]
"""What the rule reads of the scores of ``fair_comparison``, and so what the baseline records."""
RULE = (
    "Under each comparison, a line says whether it survives the equal terms of the target "
    "fair_comparison. The DN wins a match, which is one rival on one task with clean or with noisy "
    "input, if the 95% interval of their difference, paired by seed, lies below zero. The "
    "comparison survives if the DN wins every match, survives in part if it wins some, and "
    "otherwise does not survive. The line does not change the answer, which is about the thesis's "
    "own experiments."
)
_TASKS = {"mackey_glass": "Mackey-Glass prediction", "narma_10": "NARMA-10"}
_MEASURES = {"nrmse": "error", "fit_seconds": "fitting time"}
_BLANK = {"equal_terms": "", "equal_terms_brief": "", "equal_terms_reason": ""}


def summary(scores: pd.DataFrame) -> pd.DataFrame:
    """The scores of the library's methods, as the baseline records them."""
    rows = scores.loc[scores.method.isin(LABELS), COLUMNS]
    return rows.assign(
        **{name: rows[name].map("{:.5g}".format).astype(float) for name in _MEASURES}
    )


def line(statement: Statement, own: pd.DataFrame, recorded: pd.DataFrame) -> dict[str, str]:
    """The scorecard's columns on equal terms, which are empty unless the statement compares.

    The run's `own` scores decide if they hold every match, and otherwise the `recorded` ones do.
    """
    if not statement.equal_terms:
        return _BLANK
    rematch = Rematch(**statement.equal_terms)
    for scores, source in ((own, ""), (recorded, " These are saved results.")):
        if not (matches := _matches(rematch, scores)).empty:
            wins, losses = int(matches.won.sum()), int(matches.lost.sum())
            answer = "survives" + "_in_part" * (wins < len(matches)) if wins else "does_not_survive"
            brief = (
                f"In a small side contest on equal terms, this {answer.replace('_', ' ')}: "
                f"the DN wins {wins} and loses {losses} of {len(matches)} matches"
                f"{', and ties the rest' * (wins + losses < len(matches))}."
            )
            reason = " ".join([brief, *_details(rematch, matches, scores)])
            end = f" {rematch.caveat}".rstrip() + source
            return dict(zip(_BLANK, (answer, brief + end, reason + end), strict=True))
    text = "On equal terms it is untested here; run the target fair_comparison."
    return dict(zip(_BLANK, ("untested", text, text), strict=True))


def _matches(rematch: Rematch, scores: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair, task and noise; none if a task or a score is missing."""
    if scores.empty or set(rematch.tasks) - set(scores.signal):
        return pd.DataFrame()
    rows = []
    for ours, rival in rematch.pairs:
        for task in rematch.tasks:
            for noise, level in scores[scores.signal == task].groupby("noise"):
                seeds = level.pivot(index="seed", columns="method", values=rematch.measure)
                difference = seeds[ours] - seeds[rival]
                if difference.isna().any() or len(difference) < 2:
                    return pd.DataFrame()
                mean, half = difference.mean(), margin(difference)
                row = {"ours": ours, "rival": rival, "task": task, "noise": noise}
                row |= {"ratio": seeds[ours].mean() / seeds[rival].mean()}
                rows.append(row | {"won": mean + half < 0, "lost": mean - half > 0})
    return pd.DataFrame(rows)


def _details(rematch: Rematch, matches: pd.DataFrame, scores: pd.DataFrame) -> list[str]:
    """A sentence for each pair, and one on the best of all the methods."""
    sentences = []
    for (ours, rival), pair in matches.groupby(["ours", "rival"], sort=False):
        ratios = [
            f"{' and '.join(f'{ratio:.2g}' for ratio in rows.ratio)} on {_TASKS.get(task, task)}"
            for task, rows in pair.groupby("task", sort=False)
        ]
        levels = " and ".join(f"{100 * noise:g}%" for noise in pair.noise.unique())
        sentences.append(
            f"With {levels} noise, the {_name(ours)}'s {_MEASURES[rematch.measure]} over that of "
            f"{'' if rival == 'force' else 'the '}{_name(rival)} is {', and '.join(ratios)}."
        )
    if rematch.measure == "nrmse":
        means = summary(scores).groupby(["signal", "noise", "method"]).nrmse.mean().unstack()
        best = {task: means.loc[task].idxmin(axis=1).unique() for task in rematch.tasks}
        named = (
            f"the {' and, with noise, the '.join(map(_name, methods))} on {_TASKS.get(task, task)}"
            for task, methods in best.items()
        )
        sentences.append(f"The best method of all is {'; it is '.join(named)}.")
    return sentences


def _name(method: str) -> str:
    """A method's label as it stands inside a sentence."""
    label = LABELS[method]
    return label if label.isupper() else label[0].lower() + label[1:]
