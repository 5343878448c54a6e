"""`LinearSystem`, and the functions that convert or compare systems.

The class is built in three layers: `properties` describes a system, `operators` adds arithmetic,
and `linear_system` adds changes of state and filtering. `parsing` reads the constructor's input.
"""

from spikedyn.signal.system.linear_system import (
    LinearSystem,
    NengoLinearFilterMixin,
    canonical,
    s,
    ss_equal,
    sys2ss,
    sys2tf,
    sys2zpk,
    sys_equal,
    z,
)

__all__ = [
    "LinearSystem",
    "NengoLinearFilterMixin",
    "canonical",
    "s",
    "ss_equal",
    "sys2ss",
    "sys2tf",
    "sys2zpk",
    "sys_equal",
    "z",
]
