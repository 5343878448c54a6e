"""Timing `spikedyn.Simulator` beside `nengo.Simulator`, in CPU time, without the decoder cache."""

import gc
import time
import warnings

import nengo
import numpy as np
from _models import MODELS, network
from nengo.builder import Model

import spikedyn
from spikedyn.engine import NotCompiledWarning

ROUNDS = 3
SIDES = [(spikedyn.Simulator, True), (nengo.Simulator, True), (nengo.Simulator, False)]
"""Each simulator with its `optimize`. Nengo counts with whichever setting suits it."""

HEADERS = ["Model", "Nengo, s", "spikedyn, s", "Ratio", "Share of the build", "Step's ratio"]
FORMATS = ["", ".3f", ".3f", ".1f", ".0%", ".1f"]


def opened(simulator, model, optimize=True, **options):
    return simulator(model, model=Model(), progress_bar=False, optimize=optimize, **options)


def timed(simulator, model, optimize, steps):
    """CPU seconds to build and to run."""
    gc.collect()
    started = time.process_time()
    with opened(simulator, model, optimize) as sim:
        built = time.process_time()
        sim.run_steps(steps)
        return built - started, time.process_time() - built


def warm_up():
    """Import, load or compile what each simulator needs."""
    warnings.simplefilter("ignore", NotCompiledWarning)
    for simulator, optimize in SIDES:
        timed(simulator, network(MODELS["PES"]), optimize, 10)


def compare(name, make, seconds):
    """A row under `HEADERS`, from each side's best of some rounds in which they take turns."""
    model, steps = network(make), round(1000 * seconds)
    times = [[timed(simulator, model, optimize, steps)] for simulator, optimize in SIDES[:2]]
    # Without its optimizer, Nengo can take minutes. A tenth of the run shows whether it may win.
    build, run = timed(nengo.Simulator, model, False, steps // 10)
    if build + 10 * run < 1.3 * sum(times[1][0]):
        times.append([timed(nengo.Simulator, model, False, steps)])
    for _ in range(ROUNDS - 1):
        for (simulator, optimize), rounds in zip(SIDES, times, strict=False):
            rounds.append(timed(simulator, model, optimize, steps))
    ours, theirs = np.array(times[0]), np.concatenate(times[1:])
    total, best = theirs.sum(axis=1).min(), min(ours, key=sum)
    step = theirs[:, 1].min() / ours[:, 1].min()
    return name, total, sum(best), total / sum(best), best[0] / sum(best), step


def mean(rows):
    """The row of geometric means."""
    total, step = np.exp(np.log([(row[3], row[5]) for row in rows]).mean(axis=0))
    return "Geometric mean", None, None, total, None, step
