"""`spikedyn.Simulator` against `nengo.Simulator` on the kinds of model in Nengo's gallery.

Run with ``make bench BENCH=gallery``, which sets one thread.
docs/reference/simulator.md has the method.
"""

import gc
import resource
import subprocess
import sys
import time
import warnings

import nengo
import numpy as np
from _models import MODELS, izhikevich, network
from nengo.builder import Model
from scipy.stats import gmean
from tabulate import tabulate

import spikedyn
from spikedyn.engine import NotCompiledWarning

STEPS, ROUNDS = 5000, 3
SCRIPT = """
import nengo, {0}
with nengo.Network(seed=0) as model:
    first, second = nengo.Ensemble(100, 1), nengo.Ensemble(100, 1)
    nengo.Connection(nengo.Node(lambda t: t % 1), first)
    nengo.Connection(first, second)
    nengo.Probe(second, synapse=0.01)
with {0}.Simulator(model, model=nengo.builder.Model(), progress_bar=False) as sim:
    sim.run(5)
"""


def timed(simulator, model, optimize=True, steps=STEPS):
    """CPU seconds to build, without the decoder cache, and to run."""
    gc.collect()
    started = time.process_time()
    with simulator(model, model=Model(), progress_bar=False, optimize=optimize) as sim:
        built = time.process_time()
        sim.run_steps(steps)
        return built - started, time.process_time() - built


def compare(name, make):
    """Each side's best total and best step. Nengo's optimizer is on or off, as suits each."""
    model = network(make)
    sides = [(spikedyn.Simulator, True), (nengo.Simulator, True), (nengo.Simulator, False)]
    times = [[timed(simulator, model, optimize)] for simulator, optimize in sides]
    # A setting that takes Nengo twice as long cannot be its best.
    slow = [sum(rounds[0]) > 2 * min(sum(times[1][0]), sum(times[2][0])) for rounds in times]
    for _ in range(ROUNDS - 1):
        for (simulator, optimize), rounds, hopeless in zip(sides, times, slow, strict=True):
            if not hopeless:
                rounds.append(timed(simulator, model, optimize))
    ours, theirs = np.array(times[0]), np.array(times[1] + times[2])
    totals = theirs.sum(axis=1).min(), ours.sum(axis=1).min()
    steps = 1e6 * theirs[:, 1].min() / STEPS, 1e6 * ours[:, 1].min() / STEPS
    return name, *totals, totals[0] / totals[1], *steps, steps[0] / steps[1]


def script_seconds(package):
    """CPU seconds of a whole process that runs a small model, imports included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", SCRIPT.format(package)], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    warnings.simplefilter("ignore", NotCompiledWarning)
    for simulator in (nengo.Simulator, spikedyn.Simulator):  # load, or compile, what each needs
        timed(simulator, network(MODELS["PES"]), steps=10)
    rows = [compare(name, make) for name, make in MODELS.items()]
    total, step = gmean([(row[3], row[6]) for row in rows])
    rows.append(("Geometric mean of these", None, None, total, None, None, step))
    rows.append(compare("Array of 16 Izhikevich ensembles", izhikevich))
    rounds = [[script_seconds(package) for package in ("nengo", "spikedyn")] for _ in range(ROUNDS)]
    theirs, ours = np.min(rounds, axis=0)
    rows.append(("A whole script: imports and a channel", theirs, ours, theirs / ours))
    headers = ["Nengo, s", "spikedyn, s", "Ratio", "Nengo's step, µs", "spikedyn's, µs", "Ratio"]
    print(tabulate(rows, ["Model", *headers], "github", ["", ".3f", ".3f", *[".1f"] * 4]))


if __name__ == "__main__":
    main()
