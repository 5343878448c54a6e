"""The base class of this library's networks, as in nengolib."""

from typing import Any

import nengo
import numpy as np

from spikedyn.stats import ScatteredHypersphere

_NENGOS = {surface: nengo.dists.ScatteredHypersphere(surface) for surface in (False, True)}


class _NengosDraws(ScatteredHypersphere):
    """Nengo 4's own scattered points, so that a seed gives the same neurons in either network."""

    def sample(self, n: int, d: int = 1, rng: Any = np.random) -> np.ndarray:
        """`n` points, a row each."""
        return _NENGOS[self.surface].sample(n, d, rng)


_SCATTERED = {"encoders": _NengosDraws(surface=True), "eval_points": _NengosDraws(surface=False)}


class Network(nengo.Network):
    """A `nengo.Network` whose encoders and evaluation points are `stats.ScatteredHypersphere`s.

    Nengo 4 scatters them by default too, and this network draws exactly the points that Nengo
    would. If an enclosing network has changed either default, that choice is kept.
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
