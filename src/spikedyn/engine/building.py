"""Nengo's builder, with compiled solves for its default decoders."""

import time
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model, connection
from nengo.cache import NoDecoderCache

from spikedyn.engine.origins import origin
from spikedyn.engine.table import Unsupported, require
from spikedyn.engine.tuning import TuningCurves

_FEWEST_RATES = 110_000  # fewer take NumPy a millisecond or two


def _curves(model: Model, conn: nengo.Connection, points: np.ndarray) -> TuningCurves:
    ensemble, solver, built = conn.pre_obj, conn.solver, model.params[conn.pre_obj]
    require(origin(solver.__call__) == "nengo:LstsqL2.__call__", solver.compositional)
    require(origin(solver.solver.__call__) == "nengo:Cholesky.__call__")
    require(solver.solver.transpose is None, len(points) * ensemble.n_neurons >= _FEWEST_RATES)
    arrays = points, built.encoders / ensemble.radius, built.gain, built.bias
    require(*(x.dtype == np.float64 and np.isfinite(x).all() for x in arrays))
    curves = TuningCurves(ensemble.neuron_type, *arrays)
    require(0 < curves.highest < np.inf)
    return curves


def solve(model: Model, conn: nengo.Connection, points: np.ndarray) -> tuple[Any, ...] | None:
    """What Nengo's `build_decoders` returns for these points, or None if it is not compiled."""
    try:
        curves = _curves(model, conn, points)
    except Unsupported:
        return None
    targets, start = connection.get_targets(conn, points), time.time()
    decoders, rmses = curves.decoders(targets, conn.solver.reg * curves.highest)
    return points, decoders.T, {"rmses": rmses, "time": time.time() - start}


def build_decoders(model: Model, conn: nengo.Connection, rng: Any) -> tuple[Any, ...]:
    """Nengo's function of this name, compiled unless its decoder cache may have the answer."""
    cached = model.seeded[conn] and not isinstance(model.decoder_cache, NoDecoderCache)
    if not cached and conn.eval_points is None:
        solved = solve(model, conn, connection.get_eval_points(model, conn, rng))
        if solved:
            return solved
    return connection.build_decoders(model, conn, rng)


class Builder(nengo.builder.Builder):
    """For ``Model(builder=Builder())``. It has every rule that is registered with Nengo's."""

    @classmethod
    def build(cls, model: Model, obj: Any, *args: Any, **kwargs: Any) -> Any:
        """Build an object into the model."""
        if isinstance(obj, nengo.solvers.LstsqL2):
            rule = next(filter(None, map(cls.builders.get, type(obj).__mro__)))
            if rule is connection.build_solver:
                return build_decoders(model, *args, **kwargs)
        return super().build(model, obj, *args, **kwargs)
