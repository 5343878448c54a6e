from functools import partial

import pandas as pd

from spikedyn.experiments.contest.fair_comparison import tasks
from spikedyn.experiments.contest.fair_comparison.params import TABLES, Params
from spikedyn.kit import Tables, Trial
from spikedyn.methods import compete


def contest(p: Params, trial: Trial) -> Tables:
    """Tune and test one method on one task. Every method gets the same seeds."""
    signal, noise, method = (trial.condition[key] for key in ("signal", "noise", "method"))
    outcome = compete(
        p.entrants[method],
        partial(tasks.dataset, p, signal, noise),
        p.terms,
        seed=trial.shared_seed("contest"),
        checkpoint=trial.checkpoint,
        progress=trial.progress,
    )
    if outcome.failure:
        print(f"{method} failed on {signal}: {outcome.failure}")
    outcome.scores["redraws"] = [tasks.redraws(p, signal, seed) for seed in outcome.scores.seed]
    task = signal + (f"_noise_{noise:g}" if noise else "")
    return {name: outcome.tables()[name].assign(task=task) for name in TABLES}


def together(p: Params, trial: Trial) -> Tables:
    """The library's methods and the user's, in one table of each kind."""
    return {
        table: pd.concat(rows for name, rows in trial.inputs.items() if name.endswith(table))
        for table in TABLES
    }
