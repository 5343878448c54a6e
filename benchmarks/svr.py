"""CPU time of our support vector regression and of scikit-learn's, on the liquid of Figure 5."""

import time

import numpy as np
from sklearn.metrics.pairwise import pairwise_kernels
from sklearn.svm import SVR

from spikedyn.networks.liquid import Liquid, bounded_walk
from spikedyn.solvers import SupportVectors

SHAPE = {"gamma": 1, "coef0": 1}
KERNELS = {
    "linear": ("linear", {}),
    "quadratic": ("poly", {"degree": 2, **SHAPE}),
    "cubic": ("poly", {"degree": 3, **SHAPE}),
    "Gaussian": ("rbf", {"gamma": 1}),
}


def ours(name: str, x: np.ndarray, y: np.ndarray, test: np.ndarray) -> np.ndarray:
    return SupportVectors(name, 1, 0.1).fit(x, y).predict(test)


def libsvm(name: str, x: np.ndarray, y: np.ndarray, test: np.ndarray) -> np.ndarray:
    kind, shape = KERNELS[name]
    return SVR(kernel=kind, **shape).fit(x, y).predict(test)


def precomputed(name: str, x: np.ndarray, y: np.ndarray, test: np.ndarray) -> np.ndarray:
    kind, shape = KERNELS[name]
    model = SVR(kernel="precomputed").fit(pairwise_kernels(x, metric=kind, **shape), y)
    return model.predict(pairwise_kernels(test, x, metric=kind, **shape))


def main() -> None:
    signal = bounded_walk(55_300, 1, 20, seed=0)
    states, _ = Liquid().run(signal, seed=0)
    steps = np.arange(300, 50_300, 20)
    states = (states - states[steps].mean(axis=0)) / np.sqrt(states[steps].var(axis=0).sum())
    data = states[steps], signal[steps - 30, 0], states[50_300:]
    ours("cubic", *(part[:10] for part in data))  # compiles
    print(f"svr: {len(steps)} samples of {states.shape[1]} neurons, one core")
    for name in KERNELS:
        outputs, cells = [], []
        for method in (ours, libsvm, precomputed):
            started = time.process_time()
            outputs.append(method(name, *data))
            cells.append(f"{method.__name__} {time.process_time() - started:.2f} s")
        print(f"{name}: {', '.join(cells)}; outputs differ by {np.ptp(outputs, axis=0).max():.4f}")


if __name__ == "__main__":
    main()
