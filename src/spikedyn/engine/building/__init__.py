"""Building a model quickly, to the same network as Nengo builds.

The build rules are Nengo's own. `builder` runs them with quicker versions of the helpers that take
the time: `shortcuts` for bookkeeping, `targets` for connections' functions, `rates` for neurons
that must be simulated, and `decoders` for the solves. Nengo's builder is the plain version of all
this, and the tests compare the two.
"""

from spikedyn.engine.building.builder import Builder, CautiousBuilder
from spikedyn.engine.building.decoders import build_decoders, solve

__all__ = ["Builder", "CautiousBuilder", "build_decoders", "solve"]
