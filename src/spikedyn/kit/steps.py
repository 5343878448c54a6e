"""The vocabulary in which an experiment declares its work.

Every simulation imports this module, so any edit to it reruns them all.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

Condition = Mapping[str, Any]
"""Names and scalar values, which become columns of every row."""
Tables = Mapping[str, Any]
"""Table name to rows: a mapping of columns (arrays or scalars), a list of rows, or a DataFrame."""


def grid(**axes: Sequence[Any]) -> list[Condition]:
    """Every combination of the axes' values, the last axis varying fastest."""
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


@dataclass(frozen=True)
class Step:
    """Trials that share a function, a backend and a cache key: one simulation rule.

    Attributes
    ----------
    name
        Unique in the experiment.
    tables
        What the function returns. Each becomes ``{prefix}{table}.parquet``.
    function
        ``function(params, trial) -> Tables`` in the experiment's ``simulate``; `name` if empty.
    conditions, trials
        The function runs `trials` times under each condition.
    backend
        ``engine`` for the configured simulator, or a name in `spikedyn.pipeline.plan.backends`.
    shard_size
        Trials per job; all in one if 0. Results do not depend on it.
    alone
        Hold every core, as a timing must.
    needs
        Tables of other steps, as ``table`` or ``experiment/table``, for `Trial.inputs`.
    files
        Data files that the function reads. Their contents are part of the cache key.
    ignores
        Parameters (dotted if nested) that the step does not use, and so is not rerun for.
    budgets
        Parameters, such as epochs, that can be raised without leaving `Trial.checkpoint`.
    resources
        Further Snakemake resources.
    modules
        Modules that the function imports by name. They are part of the cache key.
    """

    name: str
    tables: Sequence[str]
    function: str = ""
    prefix: str = ""
    conditions: Sequence[Condition] = ({},)
    trials: int = 1
    backend: str = "engine"
    shard_size: int = 0
    threads: int = 1
    alone: bool = False
    mem_mb: int = 2048
    minutes: int = 30
    needs: Sequence[str] = ()
    files: Sequence[Path] = ()
    ignores: Sequence[str] = ()
    budgets: Sequence[str] = ()
    resources: Mapping[str, int] = field(default_factory=dict)
    modules: Sequence[str] = ()


def derive_seed(*labels: Any) -> int:
    """A seed in Nengo's range that depends on the labels alone."""
    digest = hashlib.sha256(json.dumps(labels, sort_keys=True).encode()).digest()
    return int.from_bytes(digest[:8], "big") % (2**31 - 1)


@dataclass(frozen=True)
class Trial:
    """One call of a step's function.

    Attributes
    ----------
    backend
        The backend to run on, resolved: never ``engine``.
    inputs
        The DataFrames that `Step.needs` names.
    checkpoint
        A folder of this trial's own that outlives the job, for work that resumes.
    progress
        ``progress(done, total)`` reports how far a long trial is.
    control
        The name of the negative control that is being run; empty in a real run.
    """

    root_seed: int
    experiment: str
    condition: Condition
    index: int
    backend: str
    inputs: Mapping[str, Any] = field(default_factory=dict)
    checkpoint: Path = Path()
    progress: Callable[[int, int], None] = lambda done, total: None
    control: str = ""

    @property
    def seed(self) -> int:
        """The trial's own seed."""
        return derive_seed(self.root_seed, self.experiment, dict(self.condition), self.index)

    def shared_seed(self, *labels: Any) -> int:
        """A seed that every trial of the experiment gets for these labels.

        ``trial.shared_seed("input", trial.index)`` gives all conditions the same inputs.
        """
        return derive_seed(self.root_seed, self.experiment, *labels)
