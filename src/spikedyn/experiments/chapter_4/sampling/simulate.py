from functools import cache

import nengo
import numpy as np
from nengo.dists import UniformHypersphere
from nengo.utils.numpy import rms

from spikedyn.engine.building.tuning import TuningCurves
from spikedyn.experiments.chapter_4.sampling.params import LEECH_DIMENSIONS, Params
from spikedyn.kit import Tables, Trial
from spikedyn.stats import Rd, ScatteredHypersphere, Sobol, leech_kissing

_LIF = nengo.LIFRate()
_BASES = {"sobol": Sobol(), "rd": Rd()}
_lattice = cache(leech_kissing)


def sample(method: str, n: int, d: int, surface: bool, rng: np.random.RandomState) -> np.ndarray:
    """`n` points on the unit sphere, or in the ball."""
    if method == "uniform":
        return UniformHypersphere(surface).sample(n, d, rng)
    if method == "leech":
        directions = _lattice()[rng.choice(len(_lattice()), n, replace=False)]
        return directions if surface else directions * rng.uniform(size=(n, 1)) ** (1 / d)
    return ScatteredHypersphere(surface, _BASES[method]).sample(n, d, rng)


@cache
def _reference(n: int, d: int, seed: int) -> np.ndarray:
    return sample("sobol", n, d, False, np.random.RandomState(seed))


class _Population:
    """Non-spiking neurons with these encoders, and the gains and biases that the seed gives."""

    def __init__(self, encoders: np.ndarray, reg: float, seed: int) -> None:
        rng, n = np.random.RandomState(seed), len(encoders)
        max_rates = nengo.Ensemble.max_rates.default.sample(n, rng=rng)
        intercepts = nengo.Ensemble.intercepts.default.sample(n, rng=rng)
        self.encoders, self.tuning = encoders, _LIF.gain_bias(max_rates, intercepts)
        # Nengo scales the regularisation by the largest rate at the evaluation points. We use the
        # largest maximum rate, so that the regularisation does not depend on those points.
        self.noise = reg * max_rates.max()

    def rates(self, x: np.ndarray) -> TuningCurves:
        return TuningCurves(_LIF, x, self.encoders, *self.tuning)

    def decoders(self, points: np.ndarray) -> np.ndarray:
        return self.rates(points).decoders(points, self.noise)[0]


def _distance(a: np.ndarray, b: np.ndarray) -> float:
    return rms(np.linalg.norm(a - b, axis=1))


def represent(p: Params, trial: Trial) -> Tables:
    """Decode x from each kind of encoders, then from each kind of evaluation points."""
    d, rng = trial.condition["dimensions"], np.random.RandomState(trial.seed)
    methods = ["uniform", *_BASES, *(["leech"] if d == LEECH_DIMENSIONS else [])]
    seed = trial.shared_seed("tuning", trial.index)
    test, points = (sample("uniform", n, d, False, rng) for n in (p.test_points, p.fixed_points))
    rows = []
    for method in methods:
        for n in d * np.array(p.neurons_per_dimension):
            neurons = _Population(sample(method, n, d, True, rng), p.reg, seed)
            error = _distance(neurons.rates(test).decode(neurons.decoders(points)), test)
            rows.append({"varied": "encoders", "method": method, "count": n, "rmse": error})

    encoders = sample("uniform", d * p.fixed_neurons_per_dimension, d, True, rng)
    neurons = _Population(encoders, p.reg, seed)
    rates = neurons.rates(test)
    reference = _reference(p.reference_points, d, trial.shared_seed("limit"))
    limit = rates.decode(neurons.decoders(reference))
    for method in methods:
        for m in p.points:
            decoded = rates.decode(neurons.decoders(sample(method, m, d, False, rng)))
            errors = {"rmse": _distance(decoded, test), "sampling": _distance(decoded, limit)}
            rows.append({"varied": "points", "method": method, "count": m, **errors})
    return {"errors": rows}
