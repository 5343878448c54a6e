"""Linear time-invariant systems: algebra, discretisation, realizations and signal helpers."""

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
from spikedyn.signal.series import nrmse, shift, white_noise
from spikedyn.signal.system import LinearSystem, s, z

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
    "RealizerResult",
    "balance",
    "balanced_transformation",
    "cont2discrete",
    "control_gram",
    "discrete2cont",
    "hsvd",
    "l1_norm",
    "nrmse",
    "observe_gram",
    "pes_learning_rate",
    "pes_transfer_function",
    "s",
    "shift",
    "state_norm",
    "white_noise",
    "z",
]
