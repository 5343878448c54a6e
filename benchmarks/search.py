"""CPU time of a trial in each hyperparameter search. Usage: python benchmarks/search.py"""

import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

from spikedyn.experiments.chapter_6.bench_autocorrelation import simulate as autocorrelation
from spikedyn.experiments.chapter_6.bench_linear import simulate as linear
from spikedyn.pipeline import config

REPEATS = 3


def seconds(trial: Callable[[], Any]) -> float:
    """The median time. The first call is left out, because a search reuses its seeds' matrices."""
    times = []
    for _ in range(1 + REPEATS):
        started = time.process_time()
        trial()
        times.append(time.process_time() - started)
    return median(times[1:])


def main() -> None:
    params: dict[str, Any] = dict(config.load({"scale": "full"}).params)
    print("search: CPU-seconds of a trial at the published values, one core")
    searches: list[tuple[str, Callable[..., Any], Any]] = [
        ("bench_autocorrelation", autocorrelation.score, params["bench_autocorrelation"].cutoff),
        ("bench_linear", linear.score, [params["bench_linear"].theta]),
    ]
    for name, score, task in searches:
        for method, values in params[name].published:
            trial = partial(score, params[name], method, values, task, 0, "compiled")
            print(f"{name} {method}: {seconds(trial):.2f}")


if __name__ == "__main__":
    main()
