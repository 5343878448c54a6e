"""How many neurons and synapses fit on each chip."""

from math import ceil

BRAINDROP_NEURONS = 4096
REMEDY = "Use fewer neurons in each pool, or fewer connections into it."
_CORE_NEURONS = 1024
_CORE_BITS = 2**20


def core_overflow(neurons: int, axons: int) -> str:
    """Why one Loihi core cannot hold a pool with `axons` to every neuron; empty if it can."""
    if neurons > _CORE_NEURONS:
        return f"too large for a Loihi core: {neurons:,} neurons, and a core has {_CORE_NEURONS:,}"
    # An axon's 8-bit weights are kept in groups of 64, each with a 10-bit header, in whole words.
    groups, rest = divmod(neurons, 64)
    bits = axons * 64 * (9 * groups + (ceil((8 * rest + 10) / 64) if rest else 0))
    if bits <= _CORE_BITS:
        return ""
    return (
        f"too large for a Loihi core: {neurons:,} neurons with {axons:,} incoming axons need "
        f"{bits:,} bits of synapse memory, and a core has {_CORE_BITS:,}"
    )
