"""Linear time-invariant systems, and the signals that pass through them.

Start with `LinearSystem`, or build one from the operators `s` and `z`. `cont2discrete` changes its
time base, a realizer such as `Balanced` changes its state's coordinates, and `balred` lowers its
order. `EvalPoints` and `Encoders` fit neurons to its state. `white_noise`, `shift` and `nrmse`
make and score test signals.
"""

from spikedyn.signal.discrete import cont2discrete, discrete2cont
from spikedyn.signal.dists import Encoders, EvalPoints
from spikedyn.signal.gramians import balanced_transformation, control_gram, hsvd, observe_gram
from spikedyn.signal.learning import pes_learning_rate, pes_transfer_function
from spikedyn.signal.norms import l1_norm, state_norm
from spikedyn.signal.realizers import (
    AbstractRealizer,
    Balanced,
    H2Norm,
    Hankel,
    Identity,
    L1Norm,
    RealizerResult,
    balance,
)
from spikedyn.signal.reduction import balred, modred, pole_zero_cancel
from spikedyn.signal.series import nrmse, shift, white_noise
from spikedyn.signal.system import (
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
    "AbstractRealizer",
    "Balanced",
    "Encoders",
    "EvalPoints",
    "H2Norm",
    "Hankel",
    "Identity",
    "L1Norm",
    "LinearSystem",
    "NengoLinearFilterMixin",
    "RealizerResult",
    "balance",
    "balanced_transformation",
    "balred",
    "canonical",
    "cont2discrete",
    "control_gram",
    "discrete2cont",
    "hsvd",
    "l1_norm",
    "modred",
    "nrmse",
    "observe_gram",
    "pes_learning_rate",
    "pes_transfer_function",
    "pole_zero_cancel",
    "s",
    "shift",
    "ss_equal",
    "state_norm",
    "sys2ss",
    "sys2tf",
    "sys2zpk",
    "sys_equal",
    "white_noise",
    "z",
]
