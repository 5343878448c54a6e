"""How the build's time and memory grow with the number of ensembles in an array.

Run with ``make bench BENCH=ensembles``, which sets one thread. Each size has its own process.
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import nengo
import numpy as np
from _models import network
from _timing import timed, warm_up
from tabulate import tabulate

import spikedyn


def integrators(count):
    array = nengo.networks.EnsembleArray(50, count)
    nengo.Connection(nengo.Node(np.linspace(-1, 1, count)), array.input)
    nengo.Connection(array.output, array.input, synapse=0.1)
    return array.output


def peak_mib():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def measure(count):
    """The build's CPU seconds, and what it adds to the process's peak memory."""
    warm_up()
    model = network(lambda: integrators(count))
    before = peak_mib()
    seconds, _ = timed(spikedyn.Simulator, model, True, 1)
    memory = peak_mib() - before
    return count, seconds, memory, 1e3 * seconds / count, 2**10 * memory / count


def main():
    rows = []
    for count in (200, 2000, 20_000):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            rows.append(pool.submit(measure, count).result())
    headers = ["Ensembles", "Build, s", "Memory, MiB", "Each, ms", "Each, KiB"]
    print(tabulate(rows, headers, "github", ["", ".2f", ".0f", ".2f", ".0f"]))


if __name__ == "__main__":
    main()
