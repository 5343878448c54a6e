"""A loop of ``sim.step()``, as a robot or a user interface calls it, on both simulators.

Run with ``make bench BENCH=stepping``, which sets one thread. Times are CPU times.
"""

import time

import numpy as np
from _applications import APPLICATIONS
from _models import MODELS, network
from _timing import SIDES, opened, warm_up
from engine import CASES, driven
from tabulate import tabulate

ROUNDS, STEPS = 5, 100


def step_seconds(sim):
    started = time.process_time()
    for _ in range(STEPS):
        sim.step()
    return (time.process_time() - started) / STEPS


def compare(name, model):
    """The last ratio is for a user who has looked up every signal, so that each is checked."""
    simulators = [opened(kind, model, optimize) for kind, optimize in [SIDES[0], *SIDES]]
    list(simulators[0].signals.values())
    rounds = [list(map(step_seconds, simulators)) for _ in range(ROUNDS)]
    for sim in simulators:
        sim.close()
    watched, ours, *theirs = 1e6 * np.min(rounds, axis=0)
    return name, min(theirs), ours, min(theirs) / ours, min(theirs) / watched


def main():
    warm_up()
    models = MODELS | {name: make for name, (make, _) in APPLICATIONS.items()}
    rows = [compare(name, network(make)) for name, make in models.items()]
    rows += [compare(name, driven(make)) for name, (make, _) in list(CASES.items())[-3:]]
    ratios = np.exp(np.log([row[3:] for row in rows]).mean(axis=0))
    rows.append(("Geometric mean", None, None, *ratios))
    headers = ["Model", "Nengo, µs", "spikedyn, µs", "Ratio", "With every signal looked up"]
    print(tabulate(rows, headers, "github", ".1f"))


if __name__ == "__main__":
    main()
