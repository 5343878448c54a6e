"""Building one large ensemble and running 1,000 steps: `CompactLstsqL2` against `LstsqL2`.

Run with ``make bench BENCH=build``. Nengo's side takes minutes and about 10 GiB.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import nengo
import numpy as np
from nengo.builder import Model

import spikedyn
from spikedyn.solvers import CompactLstsqL2

NEURONS = 12_550


def run(simulator, solver, neurons):
    with nengo.Network(seed=0) as network:
        ensemble = nengo.Ensemble(neurons, 1)
        nengo.Connection(nengo.Node(lambda t: np.sin(2 * np.pi * t)), ensemble, synapse=None)
        probe = nengo.Probe(ensemble, synapse=0.005, solver=solver)
    with simulator(network, model=Model(), progress_bar=False) as sim:
        sim.run_steps(1000)
    return sim.data[probe]


def measure(simulator, solver):
    """CPU seconds after a warm-up, the process's peak GiB, and the decoded output."""
    run(simulator, solver, 10)
    started = time.process_time()
    output = run(simulator, solver, NEURONS)
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (2**30 if sys.platform == "darwin" else 2**20), output


def main():
    sides = {
        "spikedyn": (spikedyn.Simulator, CompactLstsqL2()),
        "Nengo": (nengo.Simulator, nengo.solvers.LstsqL2()),
    }
    found = []
    for name, side in sides.items():
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            found.append(pool.submit(measure, *side).result())
        print(f"{name}: {found[-1][0]:.2f} s, {found[-1][1]:.2f} GiB", flush=True)
    (ours, _, compact), (theirs, _, full) = found
    print(f"{NEURONS:,} neurons: {theirs / ours:.0f}× faster")
    print(f"largest difference in decoded output: {abs(compact - full).max():.1e}")


if __name__ == "__main__":
    main()
