"""Running a network repeatably, on either simulator."""

import nengo
import numpy as np
from nengo.builder import Model
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.engine import Simulator
from spikedyn.engine.building import CautiousBuilder
from spikedyn.utils.checks import positive


class _Playback(nengo.processes.PresentInput):
    def __repr__(self) -> str:  # Nengo names signals after it, and would print every value
        return f"playback({len(self.inputs)} steps)"


def playback(signal: ArrayLike, dt: float = 0.001) -> nengo.Process:
    """A process whose output at each step is the next row of `signal`."""
    rows = np.asarray(signal, dtype=float, order="C")  # the compiled loop reads whole rows
    return _Playback(rows.reshape(len(rows), -1), dt)


def simulator(
    network: nengo.Network, *, engine: str = "compiled", dt: float = 0.001, seed: int | None = None
) -> nengo.Simulator:
    """An open, silent simulator of the ``compiled`` or ``nengo`` engine.

    Nengo's optimizer sums in an order that varies between processes, and its decoder cache is
    shared by them, so both are off. The compiled engine's own merging is repeatable, and stays on.
    It uses one thread, and a `CautiousBuilder`, so that small chaotic networks agree with Nengo's.
    """
    engines = {"compiled": Simulator, "nengo": nengo.Simulator}
    if engine not in engines:
        raise ValidationError(f"must be 'compiled' or 'nengo', got {engine!r}", attr="engine")
    builder = CautiousBuilder() if engine == "compiled" else None
    model = Model(dt=positive("dt", dt), builder=builder)
    return engines[engine](
        network, dt=dt, seed=seed, model=model, progress_bar=False, optimize=engine == "compiled"
    )


def simulate(
    network: nengo.Network,
    duration: float,
    *,
    engine: str = "compiled",
    dt: float = 0.001,
    seed: int | None = None,
) -> nengo.Simulator:
    """Run a `simulator` for `duration` seconds, and return it closed, with its data."""
    with simulator(network, engine=engine, dt=dt, seed=seed) as sim:
        sim.run(duration)
    return sim
