import pandas as pd

from spikedyn.kit import Drawing, Results, draw_curves, figure, letter, mean_curves, panels
from spikedyn.kit.style import GREY


@figure()
def extra_optimal_filter(results: Results) -> Drawing:
    """One least-squares problem finds the decoders and the synapse together.

    Spiking neurons encode noise. The target is that noise after a lowpass, whose time constant is
    hidden from the solver. (a) The time constant that the solver finds. (b) The error on fresh
    input, beside that of the best decoders for a fixed synapse. Curves are means with 95%
    intervals.
    """
    fits, p = results["fits"], results.params("fits")
    found = mean_curves(fits[fits.synapse == "solved"], "synapse", x="tau", y="synapse_tau")
    errors = mean_curves(fits, series="synapse", x="tau", y="nrmse")
    fig, (left, right) = panels(1, 2, sharex=True)
    left.plot(p.taus, p.taus, "--", color=GREY, linewidth=1, label="Exact")
    draw_curves(left, found, {"solved": "Solved"}, marker="o")
    labels = {"solved": "Solved synapse", "fixed": f"Fixed {1000 * p.fixed_tau:g} ms synapse"}
    draw_curves(right, errors, labels, marker="o")
    for axes, name in [(left, "Time constant found (s)"), (right, "NRMSE")]:
        axes.set(xlabel="True time constant (s)", ylabel=name, xscale="log", yscale="log")
        axes.legend()
    letter(left, right)
    return Drawing(fig, pd.concat([found.assign(series="time_constant"), errors]))
