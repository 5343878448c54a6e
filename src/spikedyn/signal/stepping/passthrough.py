"""The timing of a synapse whose output depends on its present input.

Nengo hands a synapse's output on one step late, which is what lets a network have loops. A filter
without a passthrough makes up for that by computing its output a step ahead. A filter with one,
such as `BoxFilter`, cannot. It must run within the step instead, as a node does.
"""

from typing import Any

from nengo.builder import Model

from spikedyn.utils.checks import warn


def on_time(model: Model, synapse: Any) -> bool:
    """Whether a synapse with a passthrough can run within the step. If it cannot, warn.

    It cannot if it is part of a loop in which no other synapse delays the signal.
    """
    connections = model.toplevel.all_connections if model.toplevel is not None else []
    targets: dict[Any, set[Any]] = {}
    for c in connections:
        if c.synapse is None or getattr(c.synapse, "_can_be_immediate", False):
            targets.setdefault(_owner(c.pre_obj), set()).add(_owner(c.post_obj))
    ours = (c for c in connections if c.synapse is synapse)
    if any(_owner(c.pre_obj) in _reached(_owner(c.post_obj), targets) for c in ours):
        warn(
            f"synapse: {synapse} has a passthrough and closes a loop, so it has an extra delay of "
            "one step wherever it is used; give the loop a synapse without a passthrough too"
        )
        return False
    return True


def _owner(obj: Any) -> Any:
    """An ensemble and its neurons are computed together."""
    return getattr(obj, "ensemble", obj)


def _reached(start: Any, targets: dict[Any, set[Any]]) -> set[Any]:
    """The objects that a signal at `start` affects within one step."""
    reached, waiting = {start}, [start]
    while waiting:
        new = targets.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return reached
