"""What each shortcut saves in a trial of the autocorrelation.

Usage: python benchmarks/reservoirs.py
"""

import time
from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

import nengo
from nengo.builder.network import seed_network

from spikedyn.experiments.chapter_6.bench_autocorrelation import networks, simulate
from spikedyn.pipeline import config


def solve_apart(network: nengo.Network, ensemble: nengo.Ensemble, fits: Any) -> None:
    """Leave each connection's decoders to Nengo's builder and its own solver."""
    seeds: dict[Any, int] = {}
    seed_network(network, seeds, {})
    ensemble.seed = int(seeds[ensemble])  # the neurons that `solve_together` would have
    decoded = [c for c in network.all_connections if c.pre_obj is ensemble]
    for connection, (_, reg) in zip(decoded, fits, strict=True):
        connection.solver = nengo.solvers.LstsqL2(reg=reg)


def trial(p: Any, method: str, swap: Any = None) -> tuple[float, float]:
    """The CPU time and the error of a trial at the published values."""
    with swap or nullcontext():
        started = time.process_time()
        row = simulate.score(p, method, getattr(p.published, method), p.cutoff, 0, "compiled")
        return time.process_time() - started, row["nrmse_filtered"]


def main() -> None:
    p: Any = config.load({"scale": "full"}).params["bench_autocorrelation"]
    exact = p.model_copy(update={"esn_weight_bits": 64})
    apart = patch.object(networks, "solve_together", solve_apart)
    for name, method, plain in [
        ("16-bit weights", "esn", (exact, "esn")),
        ("one Gram matrix", "sigmoid_dn", (p, "sigmoid_dn", apart)),
    ]:
        trial(p, method)  # loads the kernels, and finds the ESN's spectral radius
        (slow, exact_error), (fast, error) = trial(*plain), trial(p, method)
        print(
            f"{method}, {name}: {fast:.2f} CPU-s against {slow:.2f} ({slow / fast:.1f} times as "
            f"fast); NRMSE {error:.6f} against {exact_error:.6f}"
        )


if __name__ == "__main__":
    main()
