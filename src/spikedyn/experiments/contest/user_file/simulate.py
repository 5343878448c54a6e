import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from spikedyn.experiments.contest.user_file.data import split
from spikedyn.experiments.contest.user_file.params import ON_LOIHI, Params
from spikedyn.kit import Tables, Trial
from spikedyn.methods import Dataset, Recording, compete, refit

_MOST_RECORDINGS = 5  # on the emulator, which builds the network again for each


def _data(p: Params) -> Dataset:
    return split(pd.read_parquet(p.series), p.horizon).data


def contest(p: Params, trial: Trial) -> Tables:
    """Tune and test one method. Every method gets the same seeds."""
    return compete(
        p.entrants[trial.condition["method"]],
        _data(p),
        p.terms,
        seed=trial.shared_seed("contest"),
        checkpoint=trial.checkpoint,
        progress=trial.progress,
    ).tables()


def loihi(p: Params, trial: Trial) -> Tables:
    """The error of the first seed's spiking DN on the Loihi emulator, and on the CPU beside it."""
    score = trial.inputs[f"{ON_LOIHI}_scores"].iloc[0]
    if score.status != "ok":
        return {}
    data = _data(p)
    test = _beginning(data.test, p.loihi_steps)
    fitted = refit(ON_LOIHI, score.settings, data, p.terms, seed=score.seed)
    row: dict[str, Any] = {
        "steps": sum(len(r.counted) for r in test),
        "cpu_nrmse": fitted.error(test),
    }
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            row |= {"nrmse": fitted.error(test, loihi=True), "failure": ""}
        except Exception as error:  # a network that does not fit the chip must not cost the ranking
            row |= {"nrmse": float("nan"), "failure": f"{type(error).__name__}: {error}"}
    # A warning, as of a clipped input, may explain a large error. Its first sentence has the cause.
    said = [str(one.message).partition(". ")[0] for one in caught if one.category is UserWarning]
    warning = re.sub("<Ensemble.*?>", "a pool", said[0]) if said else ""
    return {"loihi": row | {"warning": warning, "backend": "loihi_emulator"}}


def _beginning(recordings: Sequence[Recording], steps: int) -> list[Recording]:
    """The recordings, as far as their first `steps` scored rows."""
    kept = []
    for r in [r for r in recordings if len(r.counted)][:_MOST_RECORDINGS]:
        if steps > 0:
            end = r.counted[:steps][-1] + 1
            scored = None if r.scored is None else r.scored[:end]
            kept.append(replace(r, inputs=r.inputs[:end], targets=r.targets[:end], scored=scored))
        steps -= len(r.counted)
    return kept
