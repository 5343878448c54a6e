import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import GREY, ORANGE, shade_key, shades


@figure()
def fig_6_9(results: Results) -> Drawing:
    """A Legendre system of very high order holds a unit step back for one window.

    Each state variable follows the integral of a Legendre polynomial; the first few are drawn.
    The sum of all stays near 0 until θ, and then jumps to 1. Time advances by Euler's method,
    with an exact shortcut: the steps between two samples are one product with that power of
    Euler's matrix.
    """
    response, p = results["response"], results.params("response")
    states = [name for name in response if name.startswith("x_")]
    fig, axes = panels()
    colours = shades(len(states))
    for name, colour in zip(states[::-1], colours[::-1], strict=True):
        axes.plot(response.time, response[name], color=colour, linewidth=0.8)
    axes.plot(response.time, response.y, color=ORANGE, label="Output $y$: the sum of all q states")
    fig.colorbar(shade_key(len(states)), ax=axes, label="Index i of the state $x_i$")
    axes.axvline(p.theta, color=GREY, linewidth=0.6, zorder=0)
    axes.set(xlabel="Time (s)", ylabel="State and output", xlim=(0, 2 * p.theta))
    axes.set_title(f"q = {p.order:,}, θ = {p.theta:,g} s, {p.samples * p.steps_per_sample:,} steps")
    axes.legend(loc="lower right")
    return Drawing(fig, pd.concat(curve(s, response.time, response[s]) for s in ["y", *states]))
