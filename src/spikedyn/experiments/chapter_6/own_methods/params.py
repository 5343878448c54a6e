from typing import Annotated, Any

from pydantic import Field

from spikedyn.kit import Count, Parameters, Positive, Step, grid

YARDSTICK = "Linear filter"
_TASKS = {
    "delay": "bench_linear",
    "autocorrelation": "bench_autocorrelation",
    "mackey_glass": "mackey_glass",
}


class Params(Parameters):
    """The setting ``methods`` and the benchmarks' blocks are inherited."""

    lags: Annotated[Count, Field(le=5000)]
    evaluations: Annotated[Count, Field(le=10_000)] = 1
    seconds: Annotated[Positive, Field(le=100_000)] = 100_000
    methods: dict[str, str] = Field(default_factory=dict)
    bench_linear: dict[str, Any] = Field(default_factory=dict)
    bench_autocorrelation: dict[str, Any] = Field(default_factory=dict)
    mackey_glass: dict[str, Any] = Field(default_factory=dict)


def steps(p: Params) -> list[Step]:
    unused = (
        "search",
        "published",
        "timing",
        "networks",
        "ridge",
        "hyperparameters",
        "released_dir",
        "timed_epochs",
    )
    failures = {task: [f"{task}_failures"] if p.methods else [] for task in _TASKS}
    benchmarks = [
        Step(
            task,
            tables=[task, *failures[task]],
            conditions=grid(method=list(dict.fromkeys([YARDSTICK, *p.methods]))),
            trials=getattr(p, block).get("trials", 1),
            backend="numpy",
            shard_size=getattr(p, block).get("trials", 1),
            ignores=[
                *(b for b in _TASKS.values() if b != block),
                *(f"{block}.{key}" for key in unused),
            ],
            modules=[path.partition(":")[0] for path in p.methods.values()],
        )
        for task, block in _TASKS.items()
    ]
    # No figure needs this step, so a method that fails leaves the others' figures to be drawn.
    needs = [table for tables in failures.values() for table in tables]
    check = Step("check", tables=["checked"], needs=needs, backend="numpy")
    return [*benchmarks, check] if p.methods else benchmarks
