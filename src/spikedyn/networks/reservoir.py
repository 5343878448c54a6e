"""Training a linear readout on any network, from a simulation of it."""

from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.builder.network import seed_network
from nengo.exceptions import NetworkContextError, ValidationError
from nengo.solvers import LstsqL2, Solver
from nengo.synapses import SynapseParam

from spikedyn.engine.running import simulate
from spikedyn.utils.checks import positive


class Reservoir:
    """Treats part of a network as a black box, and learns a readout of it.

    Parameters
    ----------
    inputs, outputs : Nengo object, or list of them
        Where the input goes and what is read, each concatenated in order.
    readout_synapse : optional
        Filters the outputs.
    network : nengo.Network, optional
        The network that holds them; by default the current one. Its unseeded ensembles and
        connections are seeded on the first run, so that the readout stays valid.

    Attributes
    ----------
    output : nengo.Node or None
        The readout, once trained.
    size_in, size_mid, size_out : int
        The sizes of the inputs, of the outputs and of the readout.
    engine : {'compiled', 'nengo'}
        The simulator for `run` and `train`.
    """

    engine = "compiled"

    def __init__(
        self,
        inputs: Any,
        outputs: Any,
        readout_synapse: Any = None,
        network: nengo.Network | None = None,
    ) -> None:
        if network is None and not nengo.Network.context:
            raise NetworkContextError("create a Reservoir inside a network, or pass network=")
        self.network = nengo.Network.context[-1] if network is None else network
        self.inputs, self.outputs = (
            list(x) if isinstance(x, list | tuple) else [x] for x in (inputs, outputs)
        )
        self.readout_synapse = SynapseParam("readout_synapse").coerce(self, readout_synapse)
        self.size_in = sum(obj.size_in for obj in self.inputs)
        self.size_mid = sum(obj.size_out for obj in self.outputs)
        if not self.size_in or not self.size_mid:
            raise ValidationError("must not be empty", attr="outputs" if self.size_in else "inputs")
        self.size_out: int | None = None
        self.output: nengo.Node | None = None

        with self.network:
            self._in, self._mid = (
                nengo.Node(size_in=self.size_in),
                nengo.Node(size_in=self.size_mid),
            )
            start = 0
            for obj in self.inputs:
                nengo.Connection(
                    self._in[start : (start := start + obj.size_in)], obj, synapse=None
                )
            start = 0
            for obj in self.outputs:
                nengo.Connection(
                    obj, self._mid[start : (start := start + obj.size_out)], synapse=None
                )

    def run(
        self, t: float, dt: float, process: nengo.Process, seed: int | None = None
    ) -> tuple[nengo.Simulator, tuple[np.ndarray, np.ndarray, np.ndarray | None]]:
        """Drive the inputs with `process` for `t` seconds.

        Returns
        -------
        sim : Simulator
        data : tuple
            The input, the filtered outputs, and the readout or None.
        """
        self._pin_seeds(seed)
        with nengo.Network(add_to_container=False) as model:
            model.add(self.network)
            stimulus = nengo.Node(process, size_out=self.size_in)
            nengo.Connection(stimulus, self._in, synapse=None)
            u, mid = nengo.Probe(stimulus), nengo.Probe(self._mid, synapse=self.readout_synapse)
            out = None if self.output is None else nengo.Probe(self.output)
        sim = simulate(model, positive("t", t), engine=self.engine, dt=dt, seed=seed)
        return sim, (sim.data[u], sim.data[mid], None if out is None else sim.data[out])

    def train(
        self,
        function: Callable[[np.ndarray], Any],
        t: float,
        dt: float,
        process: nengo.Process,
        seed: int | None = None,
        t_init: float = 0,
        solver: Solver = LstsqL2(),
        rng: Any = None,
    ) -> tuple[np.ndarray, dict[str, Any]]:
        """Fit `output` to a function of the input. Training again replaces the weights.

        Parameters
        ----------
        function : callable
            Takes the whole input, a row per step, and returns the target, a row per step.
        t, dt, process, seed
            As for `run`.
        t_init : float, optional
            Leave out this much of the start.
        solver, rng : optional
            The least-squares solver and its generator.

        Returns
        -------
        decoders : (size_mid, size_out) ndarray
        info : dict
            The solver's, with ``sim``, ``data_in`` and ``data_mid``.
        """
        if positive("t_init", t_init, or_zero=True) >= positive("t", t):
            raise ValidationError(f"must be less than t, {t}, got {t_init}", attr="t_init")
        sim, (data_in, data_mid, _) = self.run(t, dt, process, seed)
        target = np.atleast_1d(function(data_in))
        if len(target) != len(data_in):
            raise ValidationError(
                f"returned {len(target)} rows for {len(data_in)} steps", attr="function"
            )
        target, start = target.reshape(len(target), -1), round(t_init / dt)
        decoders, info = solver(data_mid[start:], target[start:], rng=rng or np.random)
        self._set_readout(decoders.T)
        return decoders, {**info, "sim": sim, "data_in": data_in, "data_mid": data_mid}

    def _set_readout(self, weights: np.ndarray) -> None:
        if len(weights) == self.size_out:
            self._readout.transform = weights
            return
        self.size_out = len(weights)
        with self.network:
            self.output = nengo.Node(size_in=self.size_out, label="readout")
            self._readout: nengo.Connection = nengo.Connection(
                self._mid, self.output, transform=weights, synapse=self.readout_synapse
            )

    def _pin_seeds(self, seed: int | None) -> None:
        """Nengo deals seeds out in order, so adding a readout would change the neurons."""
        seeds: dict[Any, int] = {}
        seed_network(self.network, seeds, {}, base_rng=np.random.RandomState(seed))
        for obj in self.network.all_ensembles + self.network.all_connections:
            obj.seed = int(seeds[obj])
