"""One decoder solve for all the connections and probes that read a pool's own value."""

from typing import Any
from weakref import WeakKeyDictionary

import nengo
from nengo.builder import Builder, Model
from nengo.solvers import LstsqL2

_solved: WeakKeyDictionary[Model, dict[Any, Any]] = WeakKeyDictionary()


class Shared(LstsqL2):
    """The decoders of an `LstsqL2` or a `CompactLstsqL2`, found once for each pool of a build."""

    def __init__(self, original: LstsqL2) -> None:
        super().__init__(reg=original.reg)
        self.original = original


@Builder.register(Shared)
def _build(model: Model, solver: Shared, conn: nengo.Connection, rng: Any) -> Any:
    if conn.function is not None or conn.eval_points is not None or conn.pre is not conn.pre_obj:
        return model.build(solver.original, conn, rng)
    known, key = _solved.setdefault(model, {}), (conn.pre, solver.original)
    if key not in known:
        known[key] = model.build(solver.original, conn, rng)
    return known[key]
