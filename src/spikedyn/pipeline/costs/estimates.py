"""Estimates of what jobs cost. Each is the baseline's CPU time, scaled by the sizes that differ.

All seconds are those of the reference processor. `speed.slowness` turns them into this machine's.
"""

import csv
from functools import cache
from math import prod

from spikedyn.kit import Parameters, Step
from spikedyn.pipeline import catalog
from spikedyn.pipeline.config import Settings, layers, reference
from spikedyn.pipeline.costs import contests
from spikedyn.pipeline.jobs import speed
from spikedyn.pipeline.plan import Plan, SingleJob, keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.utils.paths import BASELINE

RECORDED_ACTIONS = ("draw", "claims", "scorecard", "controls", "report")
"""The single jobs whose costs the baseline holds, besides those of the steps."""
_START = 0.5  # seconds for a simulation to start
_UNKNOWN = 10.0  # seconds for a step that the baseline lacks
_SINGLE_JOBS = {"gather": 0.03, "draw": 1.5}
_SMOKE_STEP = 0.65  # seconds, most of which no size changes
# The power with which the work grows in a parameter, by how the parameter's name ends.
_POWERS = {
    "kernels.samples": 2,
    "samples": 1,
    "steps": 1,
    "duration": 1,
    "neurons": 1,
    "examples": 1,
    "dt": -1,
}


def of_job(job: Run | SingleJob) -> float:
    """The seconds, on one core, of a single job or of one shard of a run."""
    if isinstance(job, SingleJob):
        return _baseline().get(row_name(job), _SINGLE_JOBS.get(job.action, 2.0))
    seconds = _of_step(job.experiment, job.step, job.params, job.settings.scale)
    if job.tag and job.settings.scale != "smoke":
        # A control shrinks its step in ways of its own, so it has a row of its own.
        seconds = _baseline().get(row_name(job), seconds)
    return max(_START, seconds / job.shards)


def row_name(job: Run | SingleJob) -> str:
    """What the baseline's table calls a step, a control's run of it, or a single job."""
    if isinstance(job, SingleJob):
        return f"draw_{job.name}" if job.action == "draw" else job.name
    return job.rule.removeprefix("simulate_")


def at_full(name: str) -> str:
    """The row of a step's run at ``full``, which it has only if ``standard`` reduces it."""
    return f"{name}@full"


def usual(plan: Plan) -> float:
    """The seconds, on one core, of the default target at this scale, with no setting changed."""
    steps = (
        _of_step(name, step, _defaults(name, plan.scale), plan.scale)
        for name in plan.experiments
        if not catalog.is_on_request(name)
        for step in _steps(name, plan.scale).values()
    )
    return sum(steps) + sum(map(of_job, plan.figures))


def _of_step(experiment: str, step: Step, params: Parameters, scale: str) -> float:
    name, basis = f"{experiment}_{step.name}", "standard"
    # A run of a few epochs or evaluations is mostly fixed costs, which must not be multiplied.
    if scale == "full" and at_full(name) in _baseline():
        name, basis = at_full(name), "full"
    known = _baseline().get(name)
    if experiment in contests.EXPERIMENTS:
        seconds, measured = contests.seconds(step, params), _steps(experiment, basis)
        if known and step.name in measured:
            usually = contests.seconds(measured[step.name], _defaults(experiment, basis))
            return seconds * known / usually
        return seconds
    if scale == "smoke":
        return _SMOKE_STEP * _growth(experiment, step, params, "smoke")
    return (known or _UNKNOWN) * _growth(experiment, step, params, basis)


def _growth(experiment: str, step: Step, params: Parameters, scale: str) -> float:
    """How many times as much work a step is as with the parameters of `scale`."""
    measured = _steps(experiment, scale).get(step.name)
    if not measured:
        return 1.0
    ours, theirs = (
        keys.flatten(values.model_dump(mode="json"), step.ignores)
        for values in (params, _defaults(experiment, scale))
    )
    # A search's evaluations each take the `trials` that stand beside its budget.
    repeats = [f"{name.rpartition('.')[0]}.trials" for name in step.budgets]
    powers = {**_POWERS, **dict.fromkeys([*step.budgets, *repeats], 1)}
    factors: dict[str, list[float]] = {}
    for name, value in ours.items():
        size = next((size for size in powers if name.endswith(size)), None)
        if size and _is_size(value) and _is_size(theirs.get(name)):
            factors.setdefault(size, []).append((value / theirs[name]) ** powers[size])
    # Sizes of one kind, such as two methods' neurons, add their work; other kinds multiply it.
    growth = prod(sum(found) / len(found) for found in factors.values())
    return growth * _trials(step) / max(_trials(measured), 1)


def _is_size(value: object) -> bool:
    return isinstance(value, int | float) and value > 0


def _trials(step: Step) -> int:
    return len(step.conditions) * step.trials


@cache
def _defaults(experiment: str, scale: str) -> Parameters:
    if scale != "smoke":
        return reference.parameters(experiment, scale)
    return layers.experiment_parameters(experiment, Settings(), layers.block(experiment, scale), {})


@cache
def _steps(experiment: str, scale: str) -> dict[str, Step]:
    steps = catalog.load(experiment, "params").steps(_defaults(experiment, scale))
    return {step.name: step for step in steps}


@cache
def recorded() -> dict[str, tuple[float, float]]:
    """The baseline's rows: seconds, and the probe's time on the processor that measured them."""
    path = BASELINE / "costs.csv"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {
        row["step"]: (float(row["seconds"]), float(row.get("probe_ms") or speed.REFERENCE))
        for row in csv.DictReader(lines)
    }


@cache
def _baseline() -> dict[str, float]:
    return {name: s * speed.REFERENCE / probe for name, (s, probe) in recorded().items()}
