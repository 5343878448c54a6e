"""Compiled solves for Nengo's default decoders."""

import time
from pathlib import Path
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model, connection
from nengo.cache import DecoderCache, NoDecoderCache

from spikedyn.engine.building.sharing import SharedCurves, problem
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Unsupported, require

_WORTH_CACHING = 10**8  # products in a Gram matrix; fewer take no longer than reading a file


def solve(model: Model, conn: nengo.Connection, points: np.ndarray) -> tuple[Any, ...] | None:
    """What Nengo's `build_decoders` returns for these points, or None if it is left to Nengo."""
    try:
        return _solve(model, conn, points, None, vars(connection), None, cached=False)
    except Unsupported:
        return None


def build_decoders(model: Model, conn: nengo.Connection, rng: Any) -> tuple[Any, ...]:
    """Nengo's function of this name, compiled where a `CautiousBuilder` would compile it."""
    return build_shared(None, connection.build_decoders, model, conn, rng)


def build_shared(
    shared: SharedCurves | None, nengos: Any, model: Model, conn: nengo.Connection, rng: Any
) -> tuple[Any, ...]:
    """`build_decoders`, with the curves that are `shared`, and Nengo's function to fall back on."""
    start = None if conn.eval_points is None else rng.get_state()
    try:
        require(origin(connection.solve_for_decoders) == "nengo:solve_for_decoders")
        require(origin(nengos) == "nengo:build_decoders")
        require(
            not model.seeded[conn] or type(model.decoder_cache) in (DecoderCache, NoDecoderCache)
        )
        require(start is None or (shared and not shared.cautious and _is_nengos(conn.eval_points)))
        points = nengos.__globals__["get_eval_points"](model, conn, rng)
        return _solve(model, conn, points, rng, nengos.__globals__, shared, model.seeded[conn])
    except Unsupported:
        if start:
            rng.set_state(start)
    return nengos(model, conn, rng)


def _is_nengos(points: Any) -> bool:
    """Whether drawing the points twice would go unnoticed."""
    return isinstance(points, np.ndarray) or origin(points.sample).startswith("nengo:")


def _solve(
    model: Model,
    conn: nengo.Connection,
    points: np.ndarray,
    rng: Any,
    names: dict[str, Any],
    shared: SharedCurves | None,
    cached: bool,
) -> tuple[Any, ...]:
    """`Unsupported` comes before the user's function is called. `names` are Nengo's helpers."""
    ensemble, solver = conn.pre_obj, conn.solver
    given = problem(ensemble, model.params[ensemble], solver, points, not shared or shared.cautious)

    def compiled(conn: Any, gain: Any, bias: Any, _: Any, targets: Any, rng: Any) -> Any:
        start, curves = time.time(), shared.take(ensemble, given) if shared else given.curves()
        if not 0 < curves.highest < np.inf:  # for Nengo to refuse
            x = points @ given.encoders.T
            return connection.solve_for_decoders(conn, gain, bias, x, targets, rng)
        decoders, rmses = curves.decoders(np.asarray(targets, float), given.reg * curves.highest)
        return decoders, {"rmses": rmses, "time": time.time() - start}

    targets, run, key = names["get_targets"](conn, points, dtype=points.dtype), compiled, None
    if cached and _suits_cache(model.decoder_cache, len(points), len(given.gain)):
        # Nengo's key holds the product of these two, which takes long to form and to hash.
        run, key = model.decoder_cache.wrap_solver(run), np.vstack([points, given.encoders])
    decoders, info = run(conn, given.gain, given.bias, key, targets, rng=rng)
    return points, decoders.T, info


def _suits_cache(cache: Any, points: int, neurons: int) -> bool:
    """Small solves skip the default cache. One that the user has put elsewhere gets them all."""
    if isinstance(cache, NoDecoderCache):
        return False
    costly = points * neurons * min(points, neurons) >= _WORTH_CACHING
    return costly or cache.cache_dir != Path(cache.get_default_dir())
