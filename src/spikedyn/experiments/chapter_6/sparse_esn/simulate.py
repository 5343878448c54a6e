import nengo

from spikedyn.experiments.chapter_6.activity import EXACT, activity, ridge_output, weight_bits
from spikedyn.experiments.chapter_6.delay_reservoir import delay_reservoir
from spikedyn.experiments.chapter_6.sparse_esn.params import Params
from spikedyn.experiments.chapter_6.tasks import benchmark_seed, delay_task
from spikedyn.kit import Tables, Trial
from spikedyn.networks import Reservoir, SparseEchoState


def sweep(p: Params, trial: Trial) -> Tables:
    """Figure 6.11's task and seeds, for one sparse ESN or for the tanh DN."""
    seed, n = benchmark_seed(trial, "bench_linear"), p.n_neurons
    network: Reservoir
    if trial.condition["method"] == "dn":
        network = delay_reservoir(p.theta, p.dn, n, p.dt, seed, neuron_type=nengo.Tanh())
        # An encoder and a decoder for each neuron, and the matrix between the ensembles.
        weights, reg = 2 * network.size_mid + p.dn.order**2, p.dn.reg_readout
        bits = EXACT
    else:
        network = esn = SparseEchoState(
            n,
            1,
            trial.condition["in_degree"],
            recurrent_synapse=p.esn.tau_recurrent,
            readout_synapse=p.esn.tau_readout,
            radii=p.esn.radius,
            gain=trial.condition["gain"],
            seed=seed,
        )
        weights, reg = esn.W.nnz, p.esn.reg_readout
        bits = weight_bits(p, trial.backend, trial.condition["in_degree"])
    task = delay_task(p, seed, p.delays)
    outputs = activity(network, task.test.input, p.dt, seed, trial.backend, bits)
    errors = task.errors(ridge_output(task, outputs, reg))
    return {"trials": {"seed": seed, "weights": weights, "weight_bits": bits, **errors}}
