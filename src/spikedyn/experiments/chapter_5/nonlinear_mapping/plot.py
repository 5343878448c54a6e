import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels
from spikedyn.kit.style import BLACK, BLUE, GREEN, ORANGE

MAPPINGS = {
    "principle_3": ("Principle 3", BLUE),
    "theorem_5_1_3": ("Theorem 5.1.3", ORANGE),
    "theorem_5_1_4": ("Theorem 5.1.4", GREEN),
    "ideal": ("Ideal", BLACK),
}


@figure()
def extra_nonlinear_mapping(results: Results) -> Drawing:
    """A spiking van der Pol oscillator on a double-exponential synapse.

    (a, b) In nearly continuous time, Principle 3 treats the synapse as one lowpass and distorts
    the cycle, which Theorem 5.1.3 restores. (c, d) At a coarse time step that theorem is
    inexact, whereas its discrete form, Theorem 5.1.4, is exact. The traces show one seed, aligned
    at an upward zero crossing. The frequencies are medians over all seeds.
    """
    traces, p = results["traces"], results.params("traces")
    frequencies = results["cycles"].groupby(["domain", "mapping"]).frequency.median()
    fig, grid = panels(2, 2, height=4.2, width_ratios=(1, 2), sharex="col")
    curves = []
    domains = {"continuous": p.fine_dt, "discrete": p.coarse_dt}
    for (plane, timeline), (domain, dt) in zip(grid, domains.items(), strict=True):
        shown = traces[(traces.domain == domain) & (traces.time <= 4 / p.frequency)]
        for mapping, x in shown.groupby("mapping", sort=False):
            name, colour = MAPPINGS[mapping]
            line = {"color": colour, "linewidth": 1, "linestyle": "--" if name == "Ideal" else "-"}
            plane.plot(x.x_0, x.x_1, **line)
            label = f"{name}\n{frequencies[domain, mapping]:.2f} Hz"
            timeline.plot(x.time, x.x_0, label=label, **line)
            curves += [curve(f"{domain} {mapping} {i}", x.time, x[i]) for i in ("x_0", "x_1")]
        plane.set(ylabel="$x_1$", aspect="equal", title=f"dt = {1000 * dt:g} ms")
        timeline.set_ylabel("$x_0$")
        timeline.margins(x=0)
        timeline.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.4)
    plane.set_xlabel("$x_0$")
    timeline.set_xlabel("Time (s)")
    letter(*grid.flat)
    return Drawing(fig, pd.concat(curves))
