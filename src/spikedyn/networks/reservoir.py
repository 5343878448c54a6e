"""Training a linear readout on any network, from a simulation of it."""

from collections.abc import Callable, Iterator
from typing import Any

import nengo
import numpy as np
from nengo.base import NengoObject, ObjView
from nengo.builder.network import seed_network
from nengo.ensemble import Neurons
from nengo.exceptions import NetworkContextError, ValidationError
from nengo.solvers import LstsqL2, Solver
from nengo.synapses import SynapseParam

from spikedyn.utils.checks import WrongType, positive, warn
from spikedyn.utils.random import random_state


class _WrongLength(ValidationError, RuntimeError):
    """nengolib's programs expect a `RuntimeError` here."""


def _objects(name: str, given: Any, size: str) -> list[Any]:
    objects = list(given) if isinstance(given, list | tuple | Iterator) else [given]
    for obj in objects:
        if not isinstance(obj, NengoObject | ObjView | Neurons):
            raise WrongType(f"must be ensembles, nodes, neurons or slices, got {obj!r}", name)
    if not sum(getattr(obj, size) for obj in objects):
        raise ValidationError("must not be empty", attr=name)
    return objects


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
    output : nengo.Node
        The readout. It outputs a single zero until training gives it the target's size.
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
        self.inputs = _objects("inputs", inputs, "size_in")
        self.outputs = _objects("outputs", outputs, "size_out")
        self.readout_synapse = SynapseParam("readout_synapse").coerce(self, readout_synapse)
        self.size_in = sum(obj.size_in for obj in self.inputs)
        self.size_mid = sum(obj.size_out for obj in self.outputs)
        self.size_out: int | None = None
        self._readout: nengo.Connection | None = None

        with self.network:
            self._in, self._mid = (
                nengo.Node(size_in=self.size_in),
                nengo.Node(size_in=self.size_mid),
            )
            self.output = nengo.Node(size_in=1, label="readout")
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
        from spikedyn.engine.running import simulate  # Numba is slow to load

        self._pin_seeds(seed)
        with nengo.Network(add_to_container=False) as model:
            model.add(self.network)
            stimulus = nengo.Node(process, size_out=self.size_in)
            nengo.Connection(stimulus, self._in, synapse=None)
            u, mid = nengo.Probe(stimulus), nengo.Probe(self._mid, synapse=self.readout_synapse)
            out = None if self._readout is None else nengo.Probe(self.output)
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
            raise _WrongLength(f"returned {len(target)} rows for {len(data_in)} steps", "function")
        for name, values in (("process", data_in), ("function", target)):
            if len(bad := np.nonzero(~np.isfinite(values))[0]):
                raise ValidationError(f"is NaN or infinite at step {bad[0]}", attr=name)
        target, start = target.reshape(len(target), -1), round(t_init / dt)
        decoders, info = solver(data_mid[start:], target[start:], rng=random_state(rng))
        self._set_readout(decoders.T)
        return decoders, {**info, "sim": sim, "data_in": data_in, "data_mid": data_mid}

    def _set_readout(self, weights: np.ndarray) -> None:
        if self._readout is not None:
            self.network.connections.remove(self._readout)
        # The node stays the same, since probes and connections may refer to it already.
        self.size_out = self.output.size_in = self.output.size_out = len(weights)
        with self.network:
            self._readout = nengo.Connection(
                self._mid, self.output, transform=weights, synapse=self.readout_synapse
            )

    def _pin_seeds(self, seed: int | None) -> None:
        """Fix every seed. Nengo assigns them in order, so a readout would change the neurons."""
        seeds: dict[Any, int] = {}
        seeded: dict[Any, bool] = {}
        seed_network(self.network, seeds, seeded, base_rng=np.random.RandomState(seed))
        if seed is None and (loose := [e for e in self.network.all_ensembles if not seeded[e]]):
            warn(
                f"{loose[0]} has no seed, so it gets a random one, which it keeps; for a "
                "repeatable readout, seed it, the reservoir's network or this call"
            )
        for obj in self.network.all_ensembles + self.network.all_connections:
            obj.seed = int(seeds[obj])
