"""A linear system implemented by recurrently connected neurons."""

from typing import Any

import nengo
from nengo.builder import Builder, Model
from nengo.builder.network import build_network
from nengo.exceptions import ValidationError
from nengo.params import Default
from nengo.synapses import SynapseParam
from numpy.typing import ArrayLike

from spikedyn.networks.network import Network
from spikedyn.signal import AbstractRealizer, Hankel, LinearSystem
from spikedyn.synapses import ss2sim
from spikedyn.utils.checks import integer, positive, same_step, warn


class LinearNetwork(Network):
    """A linear system, with a one-dimensional ensemble for each state variable.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
        The dynamics.
    n_neurons_per_ensemble : int
    synapse : linear filter or float
        The recurrent synapse.
    dt : float or None
        The simulator's time step, for the mapping that is exact in discrete time (Eq. 5.9);
        None for the continuous one (Eq. 5.8).
    radii : array_like, optional
        Each variable of the realized state is divided by its radius.
    input_synapse : optional
        The input's filter. It should equal `synapse`, unless the input is already filtered by that.
    output_synapse : optional
        Filters the part of the output that is decoded from the state.
    realizer : AbstractRealizer, optional
        Chooses the state's coordinates. An unstable system needs `Identity`.
    solver : nengo.solvers.Solver, optional
        Solves for the state's decoders.
    label, seed, add_to_container
        As for `nengo.Network`.
    **ens_kwargs
        For the ensembles.

    Attributes
    ----------
    input, output : nengo.Node
    state : nengo.networks.EnsembleArray
    decoded_state : nengo.Node
        The state as decoded from the neurons, unfiltered.
    realizer_result : RealizerResult
    mapped : LinearSystem
        The realization mapped onto the synapse; `A`, `B`, `C` and `D` are its matrices.
    """

    def __init__(
        self,
        sys: Any,
        n_neurons_per_ensemble: int,
        synapse: Any,
        dt: float | None,
        radii: ArrayLike = 1.0,
        input_synapse: Any = None,
        output_synapse: Any = None,
        realizer: AbstractRealizer = Hankel(),
        solver: Any = Default,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
        **ens_kwargs: Any,
    ) -> None:
        # Checked first, so that a refused network does not stay in its parent.
        self.sys = LinearSystem(sys)
        if not len(self.sys):
            raise ValidationError("has no state for neurons to represent", attr="sys")
        self.n_neurons_per_ensemble = integer("n_neurons_per_ensemble", n_neurons_per_ensemble)
        self.synapse = SynapseParam("synapse", optional=False).coerce(self, synapse)
        self.input_synapse = SynapseParam("input_synapse").coerce(self, input_synapse)
        self.output_synapse = SynapseParam("output_synapse").coerce(self, output_synapse)
        self.dt = None if dt is None else positive("dt", dt)
        self.radii, self.realizer = radii, realizer
        self.realizer_result = realizer(self.sys, radii)
        self.mapped = ss2sim(self.realization, self.synapse, self.dt)
        if not self.sys.is_stable:
            warn("sys: is not exponentially stable, so its state may leave the neurons' range")
        if self.sys.has_passthrough and self.output_synapse is None:
            warn(
                "output_synapse: should be given for a system with a passthrough; filtering the "
                "output instead would filter the passthrough too"
            )
        super().__init__(label, seed, add_to_container)

        with self:
            self.input = nengo.Node(size_in=self.size_in, label="input")
            self.output = nengo.Node(size_in=self.size_out, label="output")
            self.state, drive, decoded = self._represent(solver, ens_kwargs)
            self.decoded_state = decoded
            nengo.Connection(decoded, drive, transform=self.A, synapse=self.synapse)
            nengo.Connection(self.input, drive, transform=self.B, synapse=self.input_synapse)
            nengo.Connection(decoded, self.output, transform=self.C, synapse=self.output_synapse)
            if self.D.any():
                nengo.Connection(self.input, self.output, transform=self.D, synapse=None)

    def _represent(self, solver: Any, ens_kwargs: dict[str, Any]) -> tuple[Any, Any, Any]:
        """The neurons, the object that drives them, and the node that holds the decoded state."""
        array = nengo.networks.EnsembleArray(
            self.n_neurons_per_ensemble, self.size_state, label="x", **ens_kwargs
        )
        for connection in array.connections:
            if connection.post_obj is array.output:
                connection.solver = solver
        return array, array.input, array.output

    realization = property(
        lambda self: self.realizer_result.realization, doc="The realized system."
    )
    A = property(lambda self: self.mapped.A, doc="The recurrent transform.")
    B = property(lambda self: self.mapped.B, doc="The input transform.")
    C = property(lambda self: self.mapped.C, doc="The output transform.")
    D = property(lambda self: self.mapped.D, doc="The passthrough transform.")
    size_in = property(lambda self: self.mapped.size_in, doc="The number of inputs.")
    size_state = property(lambda self: len(self.mapped), doc="The number of state variables.")
    size_out = property(lambda self: self.mapped.size_out, doc="The number of outputs.")


@Builder.register(LinearNetwork)
def _build(model: Model, network: LinearNetwork, progress: Any = None) -> None:
    same_step(f"{network}", network.mapped.dt, model.dt)
    build_network(model, network, progress)
