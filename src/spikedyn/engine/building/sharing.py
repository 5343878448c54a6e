"""One matrix of tuning curves, and one factorisation, for all of an ensemble's connections."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import nengo
import numpy as np
from nengo.builder import Model

from spikedyn.engine.building.tuning import TuningCurves, curve
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Unsupported, require

_KEPT_BYTES = 2**27  # of curves that wait for their next connection, as a new one is computed
_MANY_RATES = 110_000  # fewer take NumPy a millisecond or two, and are not worth a thread
_NARROW = 16  # columns of targets, beyond which BLAS multiplies faster
_LEAST_REG = 1e-3  # less magnifies rounding, so small problems get Nengo's very digits


class Problem(NamedTuple):
    """All that a compiled solve depends on, but for its targets."""

    kind: nengo.neurons.NeuronType
    points: np.ndarray
    encoders: np.ndarray
    gain: np.ndarray
    bias: np.ndarray
    narrow: int
    reg: float

    @property
    def large(self) -> bool:
        """Whether the arithmetic outweighs the Python around it."""
        return len(self.points) * len(self.gain) >= _MANY_RATES

    def curves(self) -> TuningCurves:
        """The neurons' rates at the points."""
        return TuningCurves(*self[:6])

    def fingerprint(self) -> list[bytes]:
        """What `curves` depends on. A user's build rule may change it between connections."""
        return [x.tobytes() for x in (curve(self.kind), *self[1:5])]


def problem(
    ensemble: nengo.Ensemble, built: Any, solver: Any, points: np.ndarray, cautious: bool
) -> Problem:
    """The problem that `solver` would solve. It is `Unsupported` if it is left to Nengo."""
    require(origin(solver.__call__) == "nengo:LstsqL2.__call__", solver.compositional)
    method, kind = solver.solver, ensemble.neuron_type
    require(origin(method.__call__) == "nengo:Cholesky.__call__")
    curve(kind)
    arrays = points, built.encoders / ensemble.radius, built.gain, built.bias
    require(method.transpose is None, *(x.dtype == np.float64 for x in arrays))
    n, d = arrays[1].shape
    require(points.shape[1:] == (d,), len(points), built.gain.shape == built.bias.shape == (n,))
    require(np.isfinite(np.concatenate(arrays, axis=None)).all())
    found = Problem(kind, *arrays, 0 if cautious else _NARROW, solver.reg)
    require(found.large or (found.reg >= _LEAST_REG and not cautious))
    return found


class SharedCurves:
    """Keeps each ensemble's curves until its last connection, as far as memory allows.

    With several `threads`, it prepares those of the next few ensembles at the same time. Each is
    computed as it would be alone, so the decoders do not depend on the number of threads.
    `cautious` is that of the `Builder`.
    """

    def __init__(self, model: Model, threads: int, cautious: bool) -> None:
        self._model, self._threads, self.cautious = model, threads, cautious
        self._kept: dict[nengo.Ensemble, tuple[list[bytes], TuningCurves]] = {}
        self._bytes = 0

    @cached_property
    def _uses(self) -> Counter[nengo.Ensemble]:
        """How many connections and probes have yet to decode each ensemble."""
        return Counter(ensemble for ensemble, _ in _decoded(self._model.toplevel))

    @cached_property
    def _coming(self) -> dict[nengo.Ensemble, Any]:
        """The solver of each ensemble that has yet to be decoded, with the soonest last."""
        first: dict[nengo.Ensemble, Any] = {}
        for ensemble, solver in _decoded(self._model.toplevel):
            first.setdefault(ensemble, solver)
        return dict(reversed(first.items()))

    def take(self, ensemble: nengo.Ensemble, given: Problem) -> TuningCurves:
        """The curves of a problem that is posed for `ensemble`."""
        self._uses[ensemble] -= 1
        fingerprint, (known, curves) = given.fingerprint(), self._forget(ensemble)
        if curves is None or known != fingerprint:
            while self._bytes > _KEPT_BYTES:
                self._forget(next(iter(self._kept)))
            curves = self._with_the_next(ensemble, given) if self._threads > 1 else given.curves()
        if self._uses[ensemble] > 0:
            self._keep(ensemble, fingerprint, curves)
        return curves

    def _keep(self, ensemble: nengo.Ensemble, key: list[bytes], curves: TuningCurves) -> None:
        self._kept[ensemble] = key, curves
        self._bytes += curves.nbytes

    def _forget(self, ensemble: nengo.Ensemble) -> tuple[Any, Any]:
        key, curves = self._kept.pop(ensemble, (None, None))
        self._bytes -= curves.nbytes if curves else 0
        return key, curves

    def _with_the_next(self, ensemble: nengo.Ensemble, given: Problem) -> TuningCurves:
        self._coming.pop(ensemble, None)
        others: dict[nengo.Ensemble, Problem] = {}
        params = self._model.params
        while given.large and len(others) < self._threads - 1 and self._coming:
            if next(reversed(self._coming)) not in params:
                break
            other, solver = self._coming.popitem()
            with suppress(Unsupported):
                built = params[other]
                others[other] = problem(other, built, solver, built.eval_points, self.cautious)
        if not others:
            return given.curves()
        with ThreadPoolExecutor(len(others)) as pool:
            prepared, own = pool.map(_factorized, others.values()), _factorized(given)
            for (other, posed), curves in zip(others.items(), prepared, strict=True):
                self._keep(other, posed.fingerprint(), curves)
        return own


def _factorized(given: Problem) -> TuningCurves:
    curves = given.curves()
    with suppress(np.linalg.LinAlgError):  # its connection will raise this in its turn
        curves.factorize(given.reg * curves.highest)
    return curves


def _decoded(network: nengo.Network | None) -> Iterator[tuple[nengo.Ensemble, Any]]:
    """The ensemble and the solver of each solve, in the order in which Nengo builds them."""
    if network is None:
        return
    for inner in network.networks:
        yield from _decoded(inner)
    for conn in network.connections:
        if isinstance(source := conn.pre_obj, nengo.Ensemble):
            yield source, conn.solver
    for probe in network.probes:
        if isinstance(probe.obj, nengo.Ensemble) and probe.attr == "decoded_output":
            yield probe.obj, probe.solver
