"""Compute every case with one library: ``python cases.py nengolib|spikedyn OUTPUT.json``.

The code is the same for both, which also shows that a port changes only the import. It runs in
nengolib's environment too, so it imports nothing else from this project.
"""

import collections
import collections.abc
import json
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

Cases = Iterator[tuple[str, float, Any]]
"""A name, the largest difference allowed as a share of the largest value, and the values."""

EXACT = 1e-9
HERTZ = np.linspace(0, 30, 16)


def _flat(*parts: Any) -> np.ndarray:
    values = np.concatenate([np.ravel(part) for part in parts])
    return values.astype(complex).view(float) if np.iscomplexobj(values) else values


def systems(signal: Any, synapses: Any) -> Cases:
    s, z = signal.s, signal.z
    named = {
        "Lowpass": synapses.Lowpass(0.1),
        "Alpha": synapses.Alpha(0.02),
        "DoubleExp": synapses.DoubleExp(0.01, 0.002),
        "Bandpass": synapses.Bandpass(8, 3),
        "Highpass": synapses.Highpass(0.05, order=2),
        "DiscreteDelay": synapses.DiscreteDelay(4),
        "BoxFilter": synapses.BoxFilter(5),
        "PadeDelay": synapses.PadeDelay(0.1, 6),
        "PadeDelay, p = q": synapses.PadeDelay(0.1, 5, p=5),
        "PadeDelay, p = 2": synapses.PadeDelay(0.5, 4, p=2),
        "LegendreDelay": synapses.LegendreDelay(0.5, 4),
        "algebra in s": (2 - s) / (s**2 + 3 * s + 40) + 1 / (s + 5),
        "algebra in z": (z + 0.4) / (z**2 - 0.25) * ~z,
        "zeros and poles": signal.LinearSystem(([-1], [-2 + 3j, -2 - 3j], 4)),
    }
    u = np.sin(np.arange(300) / 20)
    for name, system in named.items():
        response = system.evaluate(HERTZ if system.analog else HERTZ / 100)
        yield f"{name}: matrices", EXACT, _flat(*system.ss)
        yield f"{name}: frequency response", EXACT, response
        # nengolib filters through polynomials, which costs it digits.
        yield (
            f"{name}: filt and impulse",
            1e-6,
            _flat(system.filt(u, dt=0.01), system.impulse(50, dt=0.01)),
        )
    yield (
        "pade_delay_error",
        EXACT,
        [synapses.pade_delay_error(HERTZ / 6, order=q) for q in (3, 6, 12)],
    )
    yield "nrmse and shift", EXACT, signal.nrmse(u, target=signal.shift(u, 7))


def mappings(signal: Any, synapses: Any) -> Cases:
    delay = synapses.PadeDelay(0.1, 6)
    for method in ("zoh", "bilinear", "euler", "backward_diff"):
        discrete = signal.cont2discrete(delay, 0.002, method)
        yield f"cont2discrete, {method}", EXACT, _flat(*discrete.ss)
        yield (
            f"discrete2cont, {method}",
            EXACT,
            _flat(*signal.discrete2cont(discrete, 0.002, method).ss),
        )
    for name, synapse in (
        ("Lowpass", synapses.Lowpass(0.1)),
        ("DoubleExp", synapses.DoubleExp(0.05, 0.01)),
    ):
        for dt in (None, 0.001):
            yield (
                f"ss2sim, {name}, dt = {dt}",
                EXACT,
                _flat(*synapses.ss2sim(delay, synapse, dt).ss),
            )
    late = signal.cont2discrete(synapses.Lowpass(0.05), 0.001) / signal.z**3
    mapped = synapses.ss2sim(signal.cont2discrete(delay, 0.001), late, None)
    yield "ss2sim, delayed lowpass", EXACT, _flat(*mapped.ss)
    # nengolib's L1 norms lie up to 0.16% above a fine quadrature, to which a test holds ours.
    for name, tolerance in (
        ("Identity", EXACT),
        ("Hankel", 1e-7),
        ("H2Norm", EXACT),
        ("L1Norm", 2e-3),
    ):
        yield (
            f"{name} realizer",
            tolerance,
            getattr(signal, name)()(delay, radii=np.arange(1.0, 7)).T,
        )
    # A balanced realization is unique up to the sign of each state variable.
    yield "Balanced realizer", 1e-7, abs(_flat(*signal.Balanced()(delay, radii=2).realization.ss))


def additions(nengo: Any, library: Any) -> Cases:
    signal, synapses, stats = library.signal, library.synapses, library.stats
    delay, u = synapses.PadeDelay(0.1, 6), np.sin(np.arange(300) / 20)
    yield "state filter", EXACT, _flat(delay.X.filt(u), delay.X.impulse(50))
    bank = synapses.HeteroSynapse([synapses.Alpha(0.01), synapses.Highpass(0.02)], 0.001)
    yield "HeteroSynapse", EXACT, [bank(0, np.array([x, 1.0])).copy() for x in u]
    for method in ("del", "dc"):
        yield f"balred, {method}", 1e-7, signal.balred(delay, 3, method).evaluate(HERTZ)
    for name in ("cube", "sphere", "ball"):
        yield name, 1e-6, getattr(stats, name).sample(50, 5, np.random.RandomState(0))
    yield "Sobol, in two dimensions", EXACT, stats.Sobol().sample(50, 2)
    angle, x = stats.SphericalCoords(5), np.linspace(0, 1, 9)
    yield "SphericalCoords", 1e-7, _flat(angle.pdf(x), angle.cdf(x), angle.ppf(x))

    def learner() -> Any:
        with nengo.Network() as network:
            network.input, network.output = nengo.Node(size_in=1), nengo.Node(size_in=1)
            tuning = {"encoders": [[1], [-1]], "gain": [9, 5], "bias": [3, 4]}
            pool = nengo.Ensemble(2, 1, neuron_type=nengo.LIFRate(), **tuning)
            nengo.Connection(network.input, pool, synapse=None)
            rule = nengo.Connection(
                pool, network.output, None, lambda _: 0, learning_rule_type=library.RLS(1e-5)
            ).learning_rule
            nengo.Connection(network.output, rule)
            nengo.Connection(network.input, rule, transform=-1)
        return network

    yield "RLS: output", 1e-7, _run(nengo, learner, u)


def _run(nengo: Any, make: Any, u: np.ndarray, seed: int = 0) -> np.ndarray:
    with nengo.Network(seed=seed) as model:
        network = make()
        nengo.Connection(
            nengo.Node(nengo.processes.PresentInput(u, 0.001)), network.input, synapse=None
        )
        probe = nengo.Probe(
            network.ensemble.neurons if hasattr(network, "W") else network.output, synapse=0.01
        )
    with nengo.Simulator(
        model, model=nengo.builder.Model(), progress_bar=False, optimize=False
    ) as sim:
        sim.run_steps(len(u))
    return sim.data[probe]


def neurons(nengo: Any, signal: Any, synapses: Any, networks: Any) -> Cases:
    process = nengo.processes.WhiteSignal(10, high=5, y0=0, seed=0)
    u = process.run(1.0)
    for legendre in (False, True):
        window = networks.RollingWindow(0.1, 10, None, legendre=legendre, add_to_container=False)
        yield f"canonical_basis, legendre = {legendre}", EXACT, window.canonical_basis()
        yield f"basis, legendre = {legendre}", 1e-7, abs(window.basis())
        yield f"inverse_basis, legendre = {legendre}", 1e-7, abs(window.inverse_basis())

    def error(output: np.ndarray) -> float:
        return signal.nrmse(output, target=signal.shift(synapses.Lowpass(0.01).filt(u), 101))

    # With the tuning curves written out, the two stacks simulate the very same neurons.
    rng = np.random.RandomState(0)
    tuning = {
        "encoders": rng.choice([-1.0, 1.0], (100, 1)),
        "max_rates": rng.uniform(200, 400, 100),
        "intercepts": rng.uniform(-1, 0.9, 100),
        "eval_points": np.linspace(-1, 1, 500)[:, None],
        "n_eval_points": 500,
    }
    rest = (
        {"initial_state": {"voltage": np.zeros(100)}} if hasattr(nengo.LIF, "initial_state") else {}
    )
    for name, kind in (("rate", nengo.LIFRate()), ("spiking", nengo.LIF(**rest))):

        def linear(kind: Any = kind) -> Any:
            delay = synapses.PadeDelay(0.1, 6)
            return networks.LinearNetwork(
                delay, 100, 0.1, 0.001, radii=0.4, input_synapse=0.1, neuron_type=kind, **tuning
            )

        yield f"LinearNetwork, {name}: NRMSE", 1e-6, error(_run(nengo, linear, u))

    def echo() -> Any:
        return networks.EchoState(40, 1, radii=2.0, gain=0.9, rng=np.random.RandomState(0))

    yield "EchoState: activity", EXACT, _run(nengo, echo, u[:200])

    def rolling() -> Any:
        intercepts = nengo.dists.Uniform(-1, 0.9)
        return networks.RollingWindow(
            0.1, 300, process, neuron_type=nengo.LIFRate(), intercepts=intercepts
        )

    # Here each stack draws its own neurons, so only typical errors can agree.
    errors = [error(_run(nengo, rolling, u, seed)) for seed in range(15)]
    yield "RollingWindow: median NRMSE of 15 seeds", 0.3, np.median(errors)


def main(library: str, output: str) -> None:
    if library == "nengolib":
        for name in collections.abc.__all__:  # where Nengo 2.8 still looks for them
            setattr(collections, name, getattr(collections.abc, name))
    parts = [import_module(f"{library}.{part}") for part in ("signal", "synapses", "networks")]
    cases = [*systems(*parts[:2]), *mappings(*parts[:2]), *neurons(import_module("nengo"), *parts)]
    cases += additions(import_module("nengo"), import_module(library))
    found = {
        name: {"tolerance": tolerance, "values": _flat(x).tolist()} for name, tolerance, x in cases
    }
    Path(output).write_text(json.dumps(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
