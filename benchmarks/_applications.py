"""Models of the kinds that Nengo's users build. Each function returns what should be probed."""

import nengo
import numpy as np
from nengo import networks
from nengo.dists import Choice, Uniform, UniformHypersphere
from nengo.processes import PresentInput, WhiteSignal


def _symbols(count, dimensions, seed=0):
    return UniformHypersphere(surface=True).sample(count, dimensions, np.random.RandomState(seed))


def symbol_binding(dimensions=48):
    """Bind colours to shapes in a working memory, and then ask for the colour of a shape."""
    colours, shapes = _symbols(6, dimensions).reshape(2, 3, dimensions)
    colour, shape = (nengo.Node(PresentInput(words, 0.15)) for words in (colours, shapes))
    question = nengo.Node(lambda t: shapes[int(5 * t) % 3] * (t > 0.45))
    binding = networks.CircularConvolution(80, dimensions)
    release = networks.CircularConvolution(80, dimensions, invert_b=True)
    scene = networks.EnsembleArray(400, dimensions // 8, 8, radius=0.7)
    answer = networks.AssociativeMemory(colours, threshold=0.25)
    nengo.Connection(colour, binding.input_a)
    nengo.Connection(shape, binding.input_b)
    nengo.Connection(binding.output, scene.input, transform=0.2, synapse=0.1)
    nengo.Connection(scene.output, scene.input, synapse=0.1)
    nengo.Connection(scene.output, release.input_a)
    nengo.Connection(question, release.input_b)
    nengo.Connection(release.output, answer.input)
    return answer.output


def action_selection(actions=8, dimensions=32):
    """A basal ganglia steps through a sequence of states, by opening one channel at a time."""
    states = _symbols(actions, dimensions)
    cortex = networks.EnsembleArray(50, dimensions, radius=0.5)
    selector, thalamus = networks.BasalGanglia(actions), networks.Thalamus(actions)
    nengo.Connection(nengo.Node(lambda t: states[0] * (t < 0.08)), cortex.input)
    nengo.Connection(cortex.output, cortex.input, transform=0.7, synapse=0.05)
    nengo.Connection(cortex.output, selector.input, transform=states)
    nengo.Connection(selector.output, thalamus.input)
    for action, following in enumerate(np.roll(states, -1, axis=0)):
        gate = nengo.Ensemble(40, 1, encoders=Choice([[1]]), intercepts=Uniform(0.3, 1))
        channel = nengo.Ensemble(60, 1)
        nengo.Connection(thalamus.output[action], gate, transform=-1)
        nengo.Connection(nengo.Node(1), gate)
        nengo.Connection(nengo.Node(1), channel)
        nengo.Connection(gate, channel.neurons, transform=np.full((60, 1), -3), synapse=0.008)
        nengo.Connection(channel, cortex.input, transform=following[:, None], synapse=0.01)
    return cortex.output


def adaptive_control(dt=0.001):
    """PES learns the unknown forces on a mass that moves in a plane, in a Python node."""
    position, velocity = state = np.zeros((2, 2))

    def mass(t, force):
        velocity[:] += dt * (8 * force - 3 * position[::-1] ** 2 - velocity - (0, 2))
        position[:] += dt * velocity
        return state.ravel()

    body = nengo.Node(mass, size_in=2, size_out=4)
    path = nengo.Node(lambda t: 0.6 * np.array([np.cos(t), np.sin(t), -np.sin(t), np.cos(t)]))
    mismatch, cerebellum = nengo.Ensemble(400, 4), nengo.Ensemble(1200, 4, radius=1.5)
    gains = np.hstack([4 * np.eye(2), np.eye(2)])
    nengo.Connection(path, mismatch)
    nengo.Connection(body, mismatch, transform=-1)
    nengo.Connection(body, cerebellum)
    nengo.Connection(mismatch, body, transform=gains)
    learned = nengo.Connection(
        cerebellum, body, function=lambda x: [0, 0], learning_rule_type=nengo.PES(5e-5)
    )
    nengo.Connection(mismatch, learned.learning_rule, transform=-gains)
    return body


def learned_associations(pairs=6, dimensions=16):
    """Voja tunes neurons to keys, while PES learns the value that belongs to each."""
    keys, values = _symbols(2 * pairs, dimensions).reshape(2, pairs, dimensions)
    key, value = (nengo.Node(PresentInput(words, 0.25)) for words in (keys, values))
    memory = nengo.Ensemble(600, dimensions, intercepts=Choice([0.4]))
    recalled, error = (nengo.Ensemble(400, dimensions) for _ in range(2))
    testing = nengo.Node(lambda t: -float(t > 1.5))
    tuning = nengo.Connection(key, memory, learning_rule_type=nengo.Voja(0.02))
    recall = nengo.Connection(
        memory,
        recalled,
        function=lambda x: np.zeros(dimensions),
        learning_rule_type=nengo.PES(1e-3),
    )
    nengo.Connection(recalled, error)
    nengo.Connection(value, error, transform=-1)
    nengo.Connection(error, recall.learning_rule)
    nengo.Connection(testing, tuning.learning_rule, synapse=None)
    nengo.Connection(testing, error.neurons, transform=np.full((400, 1), 10))
    return recalled


def bandit(arms=4):
    """PES learns each arm's value from the rewards of a Python node; a basal ganglia chooses."""
    odds = np.linspace(0.2, 0.8, arms)

    def pull(t, choice):
        chosen = np.arange(arms) == choice.argmax()
        luck = (int(10 * t) * 0.618) % 1
        return np.concatenate([chosen, chosen * (luck < odds)])

    machine = nengo.Node(pull, size_in=arms, size_out=2 * arms)
    context = nengo.Ensemble(200, 2)
    selector, thalamus = networks.BasalGanglia(arms), networks.Thalamus(arms)
    nengo.Connection(nengo.Node(WhiteSignal(10, 1, seed=1), size_out=2), context)
    nengo.Connection(selector.output, thalamus.input)
    nengo.Connection(thalamus.output, machine, synapse=0.02)
    for arm in range(arms):
        worth, surprise = nengo.Ensemble(100, 1), nengo.Ensemble(200, 3, radius=1.7)
        learned = nengo.Connection(
            context, worth, function=lambda x: 0.5, learning_rule_type=nengo.PES()
        )
        nengo.Connection(worth, selector.input[arm])
        nengo.Connection(worth, surprise[0])
        nengo.Connection(machine[[arm, arms + arm]], surprise[1:])
        nengo.Connection(surprise, learned.learning_rule, function=lambda x: x[1] * (x[0] - x[2]))
    return thalamus.output


def path_integration(oscillators=10, tau=0.1):
    """Oscillators whose phases integrate a velocity, and a read-out of their interference."""

    def rotate(x):
        angle, length = 8 * tau * x[2], max(np.hypot(x[0], x[1]), 0.1)
        return (x[0] - angle * x[1]) / length**0.2, (x[1] + angle * x[0]) / length**0.2

    velocity = nengo.Node(WhiteSignal(8, 0.5, rms=0.4, seed=2), size_out=2)
    start, place = nengo.Node(lambda t: 1.0 if t < 0.1 else 0.0), nengo.Ensemble(200, 1)
    for heading in _symbols(oscillators, 2):
        oscillator = nengo.Ensemble(600, 3, radius=1.4)
        nengo.Connection(start, oscillator[0])
        nengo.Connection(velocity, oscillator[2], transform=[heading])
        nengo.Connection(oscillator, oscillator[:2], function=rotate, synapse=tau)
        nengo.Connection(oscillator[0], place, transform=1 / oscillators)
    return place


APPLICATIONS = {
    "Symbol binding": (symbol_binding, 1),
    "Action selection": (action_selection, 2),
    "Adaptive control": (adaptive_control, 5),
    "Learned associations": (learned_associations, 3),
    "Bandit": (bandit, 5),
    "Path integration": (path_integration, 4),
}
"""Each model, and the seconds that it runs."""


def spa_question_answering(dimensions=32):
    """nengo-spa binds pairs into a memory, and answers a question about them."""
    import nengo_spa as spa

    with spa.Network(seed=0, vocabs=spa.vocabulary.VocabularyMap(rng=np.random.RandomState(0))):
        role = spa.Transcode(lambda t: "AGENT" if t < 0.25 else "VERB", output_vocab=dimensions)
        word = spa.Transcode(lambda t: "DOG" if t < 0.25 else "RUNS", output_vocab=dimensions)
        role.output_vocab.populate("AGENT; VERB; DOG; RUNS")
        sentence, answer = spa.State(dimensions, feedback=1), spa.State(dimensions)
        role * word >> sentence
        sentence * ~role >> answer
    return answer.output


def spa_routing(dimensions=32):
    """nengo-spa's action rules route what is seen into a state, and then step through letters."""
    import nengo_spa as spa

    with spa.Network(seed=0, vocabs=spa.vocabulary.VocabularyMap(rng=np.random.RandomState(0))):
        seen = spa.Transcode(lambda t: "GO + A" if t < 0.1 else "0", output_vocab=dimensions)
        seen.output_vocab.populate("GO; A; B; C; D")
        state = spa.State(dimensions, feedback=0.8)
        with spa.ActionSelection():
            spa.ifmax(spa.dot(seen, spa.sym.GO), seen >> state)
            for letter, following in zip("ABCD", "BCDA", strict=True):
                spa.ifmax(spa.dot(state, spa.sym(letter)), spa.sym(following) >> state)
    return state.output


SPA = {
    "nengo-spa: question answering": (spa_question_answering, 1),
    "nengo-spa: routed sequence": (spa_routing, 1),
}
