"""nengolib's name for a network."""

from typing import Any

import nengo
import numpy as np

from spikedyn.stats import ScatteredHypersphere


class _Shuffler:
    """A generator that shuffles rows with the same draws, in one pass rather than one by one."""

    def __init__(self, rng: Any) -> None:
        self._rng = rng

    def __getattr__(self, name: str) -> Any:
        return getattr(self._rng, name)

    def shuffle(self, rows: np.ndarray) -> None:
        rows[...] = rows.take(self._rng.permutation(len(rows)), axis=0)


_NENGOS = {surface: nengo.dists.ScatteredHypersphere(surface) for surface in (False, True)}


class _NengosDraws(ScatteredHypersphere):
    """Nengo 4's own scattered points, so that a seed gives the same neurons in either network."""

    def sample(self, n: int, d: int = 1, rng: Any = np.random) -> np.ndarray:
        """`n` points, a row each."""
        return _NENGOS[self.surface].sample(n, d, _Shuffler(rng))


_SCATTERED = {"encoders": _NengosDraws(surface=True), "eval_points": _NengosDraws(surface=False)}


class Network(nengo.Network):
    """A `nengo.Network` whose encoders and evaluation points are `stats.ScatteredHypersphere`s.

    Nengo 4 scatters them itself, so these are set to draw the very points that it would. Defaults
    that an enclosing network has changed are left as they are.
    """

    def __init__(
        self,
        label: str | None = None,
        seed: int | None = None,
        add_to_container: bool | None = None,
    ) -> None:
        super().__init__(label, seed, add_to_container)
        for name, scattered in _SCATTERED.items():
            if nengo.Config.default(nengo.Ensemble, name) is getattr(nengo.Ensemble, name).default:
                setattr(self.config[nengo.Ensemble], name, scattered)
