"""Is the contest's ESN a straw man? Usage: python benchmarks/esn_baseline.py [TASK]

ReservoirPy's ESN enters the contest beside ours, with the same data, seeds, size and budget as
``fair_comparison`` has at the standard scale. The default task is ``narma_10``.
"""

import sys
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from reservoirpy.nodes import Reservoir, Ridge

from spikedyn.experiments.contest.fair_comparison.tasks import dataset
from spikedyn.kit import derive_seed
from spikedyn.methods import ESN, compete, ranking
from spikedyn.pipeline import config


class ReservoirPy:
    """ReservoirPy's own weights and readout, over our ESN's ranges and a range for its ridge."""

    space: ClassVar = ESN.space | {"ridge": ["log", 1e-11, 1e-1]}

    def __init__(
        self,
        seed: int,
        size: int,
        leak: float = ESN.leak,
        gain: float = ESN.gain,
        input_gain: float = ESN.input_gain,
        bias: float = ESN.bias,
        ridge: float = 1e-6,
    ) -> None:
        biases = np.random.default_rng(seed).uniform(-bias, bias, size)
        units = Reservoir(size, lr=leak, sr=gain, input_scaling=input_gain, bias=biases, seed=seed)
        self.model = units >> Ridge(ridge)

    def fit(self, inputs: np.ndarray, targets: np.ndarray, warmup: int) -> None:
        self.model.fit(inputs, targets, warmup=warmup)

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        self.model.reset()
        return self.model.run(inputs)


def main(task: str = "narma_10") -> None:
    p: Any = config.load({}).params["fair_comparison"]
    data, seed = partial(dataset, p, task, 0), derive_seed(0, "fair_comparison", "contest")
    scores = [
        compete(method, data, p.terms, seed=seed).scores.assign(method=method.__name__)
        for method in (ESN, ReservoirPy)
    ]
    ranked = ranking(pd.concat(scores))
    print(f"{task}: test NRMSE with its 95% interval, and the paired difference from the better")
    print(ranked.loc[:, "method":"difference_high"].round(4).to_string(index=False))
    print(*ranked.failure[ranked.status != "ok"])


if __name__ == "__main__":
    main(*sys.argv[1:])
