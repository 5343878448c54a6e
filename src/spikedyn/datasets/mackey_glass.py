"""The Mackey-Glass series as Voelker (2019) generated it, and the two tasks that are set on it.

Arrays have the shape (sequences, steps, 1). A step is one unit of the equation's time.
"""

from typing import NamedTuple

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.compiled import caching
from spikedyn.utils.checks import integer

Pair = tuple[np.ndarray, np.ndarray]


class Split(NamedTuple):
    """Three sets of sequences, each a pair of inputs and targets."""

    training: Pair
    validation: Pair
    test: Pair


@caching.kernel()
def _integrate(histories: np.ndarray, x: float, substeps: int, steps: int) -> np.ndarray:
    """Integrate by Euler's method from each history in turn, carrying x over to the next one.

    A history has a value for each substep from t = -tau to just before t = 0.
    """
    out = np.empty((len(histories), steps))
    for sequence in range(len(histories)):
        ring, oldest = histories[sequence].copy(), 0
        for step in range(steps):
            for _ in range(substeps):
                past, ring[oldest] = ring[oldest], x
                oldest = oldest + 1 if oldest + 1 < len(ring) else 0
                # Unlike `**`, products round alike on every CPU. Chaos would magnify a difference.
                square = past * past
                fifth = square * square * past
                x += (0.2 * past / (1 + fifth * fifth) - 0.1 * x) / substeps
            out[sequence, step] = x
    return out


def series(
    sequences: int,
    steps: int,
    *,
    tau: int = 17,
    substeps: int = 10,
    transient: int = 100,
    seed: int | None = None,
) -> np.ndarray:
    """Solutions of dx/dt = 0.2 x(t - tau) / (1 + x(t - tau)^10) - 0.1 x, as centred tanh(x - 1).

    Each sequence draws a history of 1.2 ± 0.1, but its present value continues from the end of
    the one before. Without that they would all start alike, and a model could learn the start.

    Parameters
    ----------
    sequences, steps
        How many to return, and their length.
    tau
        The equation's delay, in steps.
    substeps
        Of Euler's method, per step.
    transient
        Steps discarded before each sequence.
    seed
        For the histories.
    """
    shape = integer("sequences", sequences), integer("tau", tau) * integer("substeps", substeps)
    length = integer("transient", transient, least=0) + integer("steps", steps)
    histories = np.random.default_rng(seed).uniform(1.1, 1.3, shape)
    x = np.tanh(_integrate(histories, 1.2, substeps, length)[:, transient:, None] - 1)
    return x - x.mean()


def examples(x: np.ndarray, task: str, horizon: int = 15) -> Pair:
    """Inputs and targets from the sequences `x`, each shorter by `horizon` steps.

    The target is `horizon` steps ahead of the input to ``"predict"``, and behind to ``"recall"``.
    """
    if integer("horizon", horizon) >= x.shape[1]:
        raise ValidationError(f"must be under the {x.shape[1]} steps, got {horizon}", "horizon")
    if task not in ("predict", "recall"):
        raise ValidationError(f"must be 'predict' or 'recall', got {task!r}", "task")
    earlier, later = x[:, :-horizon], x[:, horizon:]
    return (earlier, later) if task == "predict" else (later, earlier)


def split(
    task: str,
    *,
    steps: int = 5000,
    horizon: int = 15,
    training_sequences: int = 32,
    validation_sequences: int = 32,
    test_sequences: int = 64,
    tau: int = 17,
    substeps: int = 10,
    transient: int = 100,
    seed: int | None = None,
) -> Split:
    """The data of Table 6.2: `examples` of one `series`, in three sets. The defaults are its own.

    Examples
    --------
    >>> inputs, targets = split("predict", steps=200, seed=0).test
    >>> inputs.shape
    (64, 200, 1)
    >>> bool((targets[:, :-15] == inputs[:, 15:]).all())
    True
    """
    counts = [
        integer("training_sequences", training_sequences),
        integer("validation_sequences", validation_sequences),
        integer("test_sequences", test_sequences),
    ]
    length = integer("steps", steps) + integer("horizon", horizon)
    x = series(sum(counts), length, tau=tau, substeps=substeps, transient=transient, seed=seed)
    return Split(*(examples(part, task, horizon) for part in np.split(x, np.cumsum(counts[:-1]))))
