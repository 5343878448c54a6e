"""Negative controls for Figures 6.11 and 6.12."""

from typing import Any

from spikedyn.kit import control


@control(steps=["benchmark"], sizes={"trials": 3})
def no_recurrence() -> dict[str, Any]:
    """The DNs have no feedback, because their recurrent decoders are regularised to zero."""
    methods = "nef_rate_lif", "nef_rate_tanh", "nef_spiking_lif"
    return {"published": {method: {"reg_recurrent": 1e6} for method in methods}}


@control(steps=["benchmark"], sizes={"trials": 3}, swaps="reservoir")
def designed_weights(intact: Any, p: Any, method: str, h: Any, *args: Any) -> Any:
    """The LSM's spiking neurons are connected as a DN, instead of at random."""
    if method == "lsm":
        method, h = "nef_spiking_lif", p.published.nef_spiking_lif
    return intact(p, method, h, *args)


@control(
    steps=["timing"],
    sizes={"timing": {"sizes": [1500, 2000, 2500]}},
    swaps="spikedyn.experiments.chapter_6.bench_linear.timing:reservoir",
)
def swapped_feedback(intact: Any, *args: Any, **kwargs: Any) -> Any:
    """The ESN loses its full recurrent matrix, and the DN is given one."""
    built = intact(*args, **kwargs)
    if hasattr(built, "W"):
        built.connections[:] = [c for c in built.connections if c.pre_obj is not c.post_obj]
    else:
        _connect_all_pairs(built.network, built.outputs)
    return built


@control(
    steps=["large_timing"],
    sizes={"timing": {"large_sizes": [10000, 14000, 20000]}},
    swaps="spikedyn.experiments.chapter_6.bench_linear.timing:reservoir",
)
def unfactored(intact: Any, *args: Any, **kwargs: Any) -> Any:
    """Each of the DN's ensembles has a full matrix of weights between its neurons."""
    built = intact(*args, **kwargs)
    for pool in built.outputs:
        _connect_all_pairs(built.network, [pool])
    return built


def _connect_all_pairs(network: Any, pools: list[Any]) -> None:
    """Add weights that cost a step as much as real ones, but are too faint to change activity."""
    import nengo
    import numpy as np

    n, start = sum(map(len, pools)), 0
    with network:
        spikes, currents = nengo.Node(size_in=n), nengo.Node(size_in=n)
        nengo.Connection(spikes, currents, transform=np.full((n, n), 1e-12))
        for pool in pools:
            own = slice(start, start := start + len(pool))
            nengo.Connection(pool, spikes[own], synapse=None)
            nengo.Connection(currents[own], pool, synapse=None)
