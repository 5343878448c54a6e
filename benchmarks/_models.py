"""The kinds of model in Nengo's gallery of examples, at about the sizes shown there."""

import nengo
import numpy as np
from nengo.processes import PresentInput, WhiteSignal


def channel():
    first, second = nengo.Ensemble(100, 1), nengo.Ensemble(100, 1)
    nengo.Connection(nengo.Node(np.sin), first)
    nengo.Connection(first, second)
    return second


def lorenz(tau=0.1, sigma=10, beta=8 / 3, rho=28):
    def feedback(state):
        x, y, z = state  # z is measured from rho, which centres the attractor
        return state + tau * np.array([sigma * (y - x), -x * z - y, x * y - beta * (z + rho)])

    state = nengo.Ensemble(2000, 3, radius=60)
    nengo.Connection(state, state, function=feedback, synapse=tau)
    return state


def circular_convolution(dimensions=16, neurons=100):
    rng = np.random.RandomState(0)
    product = nengo.networks.CircularConvolution(neurons, dimensions)
    for target in (product.input_a, product.input_b):
        nengo.Connection(nengo.Node(rng.normal(size=dimensions) / dimensions**0.5), target)
    return product.output


def basal_ganglia(actions=5):
    selector, thalamus = nengo.networks.BasalGanglia(actions), nengo.networks.Thalamus(actions)
    utilities = nengo.Node(lambda t: 0.1 + 0.7 * (np.arange(actions) == int(t) % actions))
    nengo.Connection(utilities, selector.input, synapse=None)
    nengo.Connection(selector.output, thalamus.input)
    return thalamus.output


def associative_memory(items=10, dimensions=32):
    keys = nengo.dists.UniformHypersphere(True).sample(items, dimensions, np.random.RandomState(0))
    memory = nengo.networks.AssociativeMemory(keys)
    memory.add_wta_network()
    nengo.Connection(nengo.Node(PresentInput(keys, 0.3)), memory.input)
    return memory.output


def pes():
    stimulus = nengo.Node(WhiteSignal(60, high=5), size_out=2)
    pre, post, error = (nengo.Ensemble(60, 2) for _ in range(3))
    nengo.Connection(stimulus, pre)
    learned = nengo.Connection(pre, post, function=lambda x: [0, 0], learning_rule_type=nengo.PES())
    nengo.Connection(post, error)
    nengo.Connection(pre, error, transform=-1)
    nengo.Connection(error, learned.learning_rule)
    return post


def bcm():
    pre, post = nengo.Ensemble(100, 1), nengo.Ensemble(100, 1)
    nengo.Connection(nengo.Node(lambda t: np.sin(4 * t)), pre)
    solver = nengo.solvers.LstsqL2(weights=True)
    nengo.Connection(pre, post, solver=solver, learning_rule_type=nengo.BCM(5e-10))
    return post


def convolution(side=28):
    """Two layers of spiking neurons, of 8 and 16 filters."""
    images = np.random.RandomState(0).uniform(size=(10, side * side))
    source, shape = nengo.Node(PresentInput(images, 0.1)), (side, side, 1)
    for filters, stride in ((8, 1), (16, 2)):
        transform = nengo.Convolution(filters, shape, strides=(stride, stride))
        n, shape = transform.size_out, transform.output_shape
        layer = nengo.Ensemble(n, 1, gain=np.full(n, 3), bias=np.ones(n), n_eval_points=10)
        nengo.Connection(source, layer.neurons, transform=transform)
        source = layer.neurons
    return source[:100]


def closed_loop(dt=0.001):
    """Neurons that steer a pendulum, which a Python node simulates."""
    state = np.zeros(2)

    def pendulum(t, torque):
        state[1] += dt * (20 * torque[0] - 9.8 * np.sin(state[0]) - state[1])
        state[0] += dt * state[1]
        return state

    plant, controller = nengo.Node(pendulum, size_in=1, size_out=2), nengo.Ensemble(300, 3)
    nengo.Connection(plant, controller[:2], transform=[1, 0.2])
    nengo.Connection(nengo.Node(lambda t: 0.5 * np.sin(t)), controller[2])
    nengo.Connection(controller, plant, transform=[[-2, -1, 2]])
    return plant


class Softplus(nengo.RectifiedLinear):
    """A user's neuron type, which only Python can run."""

    def step(self, dt, J, output):
        output[...] = np.maximum(J, 0) + np.log1p(np.exp(-np.minimum(np.abs(J), 30)))


def custom_neuron():
    nengo.Network.context[-1].config[nengo.Ensemble].neuron_type = Softplus()
    return circular_convolution()


def izhikevich():
    array = nengo.networks.EnsembleArray(30, 16, neuron_type=nengo.Izhikevich(), n_eval_points=100)
    nengo.Connection(nengo.Node(WhiteSignal(5, high=2), size_out=16), array.input)
    return array.output


MODELS = {
    "Communication channel": channel,
    "Lorenz attractor": lorenz,
    "Circular convolution": circular_convolution,
    "Basal ganglia": basal_ganglia,
    "Associative memory": associative_memory,
    "PES": pes,
    "BCM": bcm,
    "Convolution": convolution,
    "Closed loop through a Python node": closed_loop,
    "Custom neuron, in a circular convolution": custom_neuron,
}


def network(make):
    """A seeded network of what `make` adds, with a probe on what it returns."""
    with nengo.Network(seed=0) as model:
        nengo.Probe(make(), synapse=0.01)
    return model
