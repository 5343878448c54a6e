"""Models of 200,000 neurons, on two threads against one.

Run with ``make bench BENCH=threads``, on two idle cores. Times are wall times.
"""

import gc
import time

import nengo
import numpy as np
from _models import network
from _timing import opened, warm_up
from tabulate import tabulate

import spikedyn

NEURONS, STEPS, ROUNDS = 200_000, 2000, 2


def chain(neurons, dimensions, layers=4):
    """Ensemble arrays in a row, the last of which also feeds itself."""
    count = NEURONS // neurons // layers
    source = nengo.Node(nengo.processes.WhiteSignal(2, 5, rms=0.3), size_out=count * dimensions)
    for _ in range(layers):
        array = nengo.networks.EnsembleArray(neurons, count, dimensions)
        nengo.Connection(source, array.input)
        source = array.output
    nengo.Connection(source, array.input, transform=0.5, synapse=0.1)
    return source


def timed(model, threads):
    """Seconds to build and to run, and what was probed."""
    gc.collect()
    started = time.perf_counter()
    with opened(spikedyn.Simulator, model, threads=threads) as sim:
        built = time.perf_counter()
        sim.run_steps(STEPS)
        return (built - started, time.perf_counter() - built), sim.data[model.probes[0]]


def compare(neurons, dimensions):
    model = network(lambda: chain(neurons, dimensions))
    times, data = zip(*(timed(model, threads) for threads in (1, 2) * ROUNDS), strict=True)
    assert all(np.array_equal(data[0], other) for other in data)
    one, two = np.min(times[::2], axis=0), np.min(times[1::2], axis=0)
    name = f"{NEURONS // neurons:,} ensembles of {neurons:,} neurons, {dimensions}-D"
    return name, *one, *(one / two), sum(one) / sum(two)


def main():
    warm_up()
    headers = ["Model", "Build, s", "Run, s", "Build's ratio", "Run's ratio", "Ratio of both"]
    print(tabulate([compare(1000, 4), compare(100, 1)], headers, "github", ".2f"))


if __name__ == "__main__":
    main()
