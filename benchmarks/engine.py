"""`spikedyn.Simulator` against `nengo.Simulator`, side by side.

Run with ``make bench BENCH=engine``, which sets one thread. Times are CPU times.
docs/reference/simulator.md has the method.
"""

import time

import nengo
import numpy as np
from nengo.builder import Model
from tabulate import tabulate

import spikedyn
from spikedyn.networks import EchoState, LinearNetwork, RollingWindow
from spikedyn.neurons import Tanh
from spikedyn.signal import Balanced, cont2discrete, z
from spikedyn.synapses import Lowpass, PadeDelay

NOISE = nengo.processes.WhiteSignal(10, high=10, y0=0)
ROUNDS, ROUND_SECONDS = 7, 0.15


def driven(make):
    """A network from `make`, fed with noise and probed at its output."""
    with nengo.Network(seed=0) as network:
        inner = make()
        nengo.Connection(nengo.Node(NOISE), inner.input, synapse=None)
        nengo.Probe(inner.output or inner.ensemble.neurons[:1])
    return network


def delay_array(neurons, order, synapse=0.1, dt=0.001):
    system = PadeDelay(0.1, order)
    return LinearNetwork(
        system, neurons // order, synapse, dt, input_synapse=synapse, realizer=Balanced()
    )


def delay_ensemble(neurons, order):
    return RollingWindow(0.1, neurons, NOISE, dimensions=order, n_eval_points=1000)


def axonal(dt=1e-5):
    return delay_array(2000, 6, cont2discrete(Lowpass(0.01), dt) / z ** round(0.01 / dt), dt)


def force(n=500):
    """Random feedback, and a readout that learns by RLS at every step and is fed back."""
    rng = np.random.RandomState(0)
    with nengo.Network() as net:
        net.input, net.output = nengo.Node(size_in=1), nengo.Node(size_in=1)
        units = nengo.Ensemble(n, 1, neuron_type=Tanh()).neurons
        nengo.Connection(net.input, units, transform=rng.uniform(-1, 1, (n, 1)), synapse=0.01)
        nengo.Connection(net.output, units, transform=rng.uniform(-1, 1, (n, 1)), synapse=0.01)
        nengo.Connection(units, units, transform=rng.normal(0, 1.5 / n**0.5, (n, n)), synapse=0.01)
        readout = nengo.Connection(
            units,
            net.output,
            transform=np.zeros((1, n)),
            synapse=None,
            learning_rule_type=nengo.RLS(500, None),
        )
        nengo.Connection(net.output, readout.learning_rule, synapse=None)
        nengo.Connection(net.input, readout.learning_rule, transform=-1, synapse=None)
    return net


CASES = {
    "1,000 LIF delay network, q = 6, an ensemble per dimension": (
        lambda: delay_array(1000, 6),
        0.001,
    ),
    "1,000 LIF delay network, q = 27, an ensemble per dimension": (
        lambda: delay_array(1000, 27),
        0.001,
    ),
    "1,000 LIF delay network, q = 6, one ensemble": (lambda: delay_ensemble(1000, 6), 0.001),
    "1,000 LIF delay network, q = 27, one ensemble": (lambda: delay_ensemble(1000, 27), 0.001),
    "2,000 LIF, dt = 10 µs, 10 ms axonal delay": (axonal, 1e-5),
    "1,500-neuron LSM": (
        lambda: EchoState(
            1500, 1, 0.0691, radii=1.36, gain=3.15e-3, neuron_type=nengo.LIF(), seed=0
        ),
        0.001,
    ),
    "500-unit FORCE with RLS": (force, 0.005),
    "1,500-unit dense ESN": (lambda: EchoState(1500, 1, seed=0), 0.001),
}


def open_simulator(kind, network, dt=0.001, optimize=False):
    return kind(network, dt=dt, model=Model(dt=dt), progress_bar=False, optimize=optimize)


def step_seconds(sim, steps):
    started = time.process_time()
    sim.run_steps(steps)
    return (time.process_time() - started) / steps


def step_times(simulators):
    """Each simulator's best time per step, over rounds in which they take turns."""
    for sim in simulators:
        sim.run_steps(200)
    lengths = [max(50, round(ROUND_SECONDS / step_seconds(sim, 200))) for sim in simulators]
    rounds = [list(map(step_seconds, simulators, lengths)) for _ in range(ROUNDS)]
    for sim in simulators:
        sim.close()
    return np.min(rounds, axis=0)


def compare(name, make, dt):
    network = driven(make)
    ours, *theirs = step_times(
        [open_simulator(spikedyn.Simulator, network, dt)]
        + [open_simulator(nengo.Simulator, network, dt, optimize) for optimize in (False, True)]
    )
    return name, 1e6 * min(theirs), 1e6 * ours, min(theirs) / ours


def scaling(neurons):
    """The order-6 delay network. Few evaluation points keep the build short, and change no step."""
    with nengo.Config(nengo.Ensemble) as config:
        config[nengo.Ensemble].n_eval_points = 100
        network = driven(lambda: delay_array(neurons, 6))
    (seconds,) = step_times([open_simulator(spikedyn.Simulator, network)])
    return neurons, 1e6 * seconds, 1e9 * seconds / neurons


def main():
    rows = [compare(name, *case) for name, case in CASES.items()]
    print(
        tabulate(rows, ["Step", "Nengo, µs", "spikedyn, µs", "Ratio"], "github", ".1f"), end="\n\n"
    )
    rows = [scaling(n) for n in (1000, 3000, 10_000, 30_000, 100_000)]
    print(tabulate(rows, ["Neurons", "Step, µs", "Per neuron, ns"], "github", ".2f"))
    print(f"log-log slope: {np.polyfit(*np.log(rows).T[:2], 1)[0]:.2f}")


if __name__ == "__main__":
    main()
