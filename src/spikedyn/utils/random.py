"""One kind of random generator, from either of NumPy's."""

from typing import Any

import numpy as np
from nengo.exceptions import ValidationError


def random_state(rng: Any) -> Any:
    """`rng` with the methods of a `RandomState`, which Nengo uses; None is the global one.

    A `numpy.random.Generator` is wrapped, not copied, so its stream advances.
    """
    if isinstance(rng, np.random.Generator):
        return np.random.RandomState(rng.bit_generator)
    if rng is not None and not hasattr(rng, "randint"):
        raise ValidationError(f"must be a NumPy Generator or RandomState, got {rng!r}", attr="rng")
    return np.random if rng is None else rng
