"""The order of the operators, against Nengo's own functions."""

import nengo
import numpy as np
import pytest
from nengo.builder import Model
from nengo.builder.operator import Copy, Reset
from nengo.builder.signal import Signal
from nengo.utils import graphs, simulator

from spikedyn.engine import ordering


def assert_nengos_order(operators):
    ours = ordering.operator_dependency_graph(operators)
    nengos = simulator.operator_dependency_graph(operators)
    assert [(op, list(ours[op])) for op in ours] == [(op, list(nengos[op])) for op in nengos]
    assert ordering.toposort(ours) == graphs.toposort(nengos)


@pytest.mark.parametrize("seed", range(10))
def test_random_views(seed):
    rng = np.random.default_rng(seed)
    bases = [Signal(np.zeros(12)) for _ in range(5)]

    def view(base):
        start, step = rng.integers(10), rng.integers(1, 4)
        return base if rng.random() < 0.2 else base[start : start + rng.integers(1, 6) : step]

    operators = [Reset(half) for base in bases for half in (base[:5], base[5:])]
    for first, second in np.sort([rng.choice(5, 2, replace=False) for _ in range(30)]):
        operators.append(Copy(view(bases[first]), view(bases[second]), inc=True))
    assert_nengos_order([operators[i] for i in rng.permutation(len(operators))])


def test_a_model_that_learns():
    with nengo.Network(seed=0) as network:
        array = nengo.networks.EnsembleArray(5, 4)
        nengo.Connection(array.output[::2], array.input[1:3])
        pre, post = array.ea_ensembles[:2]
        conn = nengo.Connection(pre, post, learning_rule_type=[nengo.PES(), nengo.Voja()])
        nengo.Connection(array.output[3], conn.learning_rule[0])
        nengo.Probe(pre.neurons[:2], synapse=0.01)
    model = Model()
    model.build(network)
    assert_nengos_order(model.operators)


def test_faults_are_reported_as_in_nengo():
    x, y = Signal(np.zeros(4)), Signal(np.zeros(4))
    with pytest.raises(AssertionError, match="shares memory"):
        ordering.operator_dependency_graph([Reset(x[:3]), Reset(x[2:])])
    with pytest.raises(nengo.exceptions.BuildError, match="cycles"):
        ordering.toposort(ordering.operator_dependency_graph([Copy(x, y), Copy(y, x)]))
