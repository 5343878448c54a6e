import numpy as np
import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels
from spikedyn.kit.style import BLACK, BLUE, GREEN, GREY, RED, shades


@figure()
def comsa_membrane(results: Results) -> Drawing:
    """(a) The alpha kernel t exp(−τt). (b) A membrane that sums weighted kernels.

    The spike time comes from the closed form, not from the drawn curve. The dotted part is the
    potential after the spike, which no longer matters: a neuron fires once.
    """
    membrane, p = results["membrane"], results.params("membrane")
    spike = results["spike"].time.item()
    fig, (left, right) = panels(1, 2, width_ratios=[2, 3])
    kernels = results["kernels"].groupby("tau")
    curves = []
    for (tau, rows), colour in zip(kernels, shades(len(kernels)), strict=True):
        left.plot(rows.time, rows.potential, color=colour, label=f"τ = {tau:g}")
        curves.append(curve(f"kernel tau={tau:g}", rows.time, rows.potential))
    left.set(xlabel="Time since the input", ylabel="Potential", title="Kernel")
    left.legend()

    before = membrane.time <= spike
    right.plot(membrane.time[before], membrane.potential[before], color=BLUE)
    right.plot(membrane.time[~before], membrane.potential[~before], ":", color=BLUE)
    right.axhline(p.threshold, color=GREY, linestyle="--", linewidth=0.8, label="threshold")
    floor = membrane.potential.min() - 0.12 * p.threshold
    for time, weight in zip(p.times, p.weights, strict=True):
        colour = GREEN if weight >= 0 else RED
        right.plot(time, floor, "^" if weight >= 0 else "v", color=colour)
        right.annotate(
            f"{weight:g}", (time, floor), (0, 5), textcoords="offset points", ha="center", size=7
        )
    right.plot([], [], "^", color=GREEN, label="input, with its weight")
    if np.isfinite(spike):
        right.plot(spike, p.threshold, "o", color=BLACK, label=f"computed spike, t = {spike:.4f}")
    right.set(xlabel="Time", title=f"Membrane, τ = {p.tau:g}")
    fig.legend(*right.get_legend_handles_labels(), loc="outside upper right", ncols=3)
    letter(left, right)
    curves += [
        curve("membrane", membrane.time, membrane.potential),
        curve("input weights", p.times, p.weights),
        curve("spike", spike, p.threshold),
    ]
    return Drawing(fig, pd.concat(curves))
