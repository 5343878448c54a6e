"""`spikedyn.Simulator` against `nengo.Simulator` on the kinds of model in Nengo's gallery.

Run with ``make bench BENCH=gallery``, which sets one thread.
docs/reference/simulator.md has the method.
"""

import resource
import subprocess
import sys

import numpy as np
from _models import MODELS, izhikevich
from _timing import FORMATS, HEADERS, ROUNDS, compare, mean, warm_up
from tabulate import tabulate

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


def script_seconds(package):
    """CPU seconds of a whole process that runs a small model, imports included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", SCRIPT.format(package)], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    warm_up()
    rows = [compare(name, make, seconds=5) for name, make in MODELS.items()]
    rows += [mean(rows), compare("Array of 16 Izhikevich ensembles", izhikevich, seconds=5)]
    rounds = [[script_seconds(package) for package in ("nengo", "spikedyn")] for _ in range(ROUNDS)]
    theirs, ours = np.min(rounds, axis=0)
    rows.append(("A whole script: imports and a channel", theirs, ours, theirs / ours))
    print(tabulate(rows, HEADERS, "github", FORMATS))


if __name__ == "__main__":
    main()
