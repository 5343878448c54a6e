import pandas as pd

from spikedyn.kit import Drawing, Results, curve, estimate, figure, letter, panels, style
from spikedyn.kit.style import BLACK, GREY

METHODS = {"classic_force": "Classic FORCE", "full_force": "Full-FORCE", "no_force": "No-FORCE"}
NEURONS = {"rate": "tanh units", "spiking": "spiking LIF neurons"}


@figure()
def force_oscillation(results: Results) -> Drawing:
    """The FORCE methods learn to answer each impulse with a decaying oscillation.

    Traces are the first trial's test, after learning has stopped. Above each is the mean test
    error of all trials, with its 95% interval.
    """
    p, traces = results.params("trials"), results["traces"].groupby(["method", "neurons"])
    errors = results["trials"].groupby(["method", "neurons"]).nrmse
    fig, grid = panels(len(METHODS), len(NEURONS), height=5, sharex=True, sharey=True)
    curves = []
    for row, (method, label) in zip(grid, METHODS.items(), strict=True):
        colour = style.METHODS[method.removeprefix("classic_")]
        for axes, neurons in zip(row, NEURONS, strict=True):
            trace = traces.get_group((method, neurons))
            error = estimate(errors.get_group((method, neurons)))
            times = trace.t[trace.input > 0]
            axes.plot(trace.t, trace.target, color=BLACK, linewidth=0.8, ls="--", label="target")
            axes.plot(trace.t, trace.output, color=colour, zorder=1)
            axes.plot(times, [-0.75] * len(times), "^", color=GREY, label="impulse")
            interval = f" ({error.low:.3f}–{error.high:.3f})" if error.n > 1 else ""
            axes.set_title(f"NRMSE {error.value:.3f}{interval}")
            curves += [
                curve(f"{method}_{neurons}", trace.t, trace.output),
                curve(f"{method}_{neurons}_nrmse", p.test, *error[:3]),
            ]
        row[0].set_ylabel(label)
    for top, bottom, kind in zip(grid[0], grid[-1], NEURONS.values(), strict=True):
        place = {"xycoords": "axes fraction", "ha": "center", "size": 10}
        top.annotate(f"{p.n_neurons} {kind}", (0.5, 1.25), **place)
        bottom.set_xlabel("Time since training (s)")
    letter(*grid.flat)
    fig.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    shared = [curve(name, trace.t, trace[name]) for name in ("input", "target")]
    return Drawing(fig, pd.concat(shared + curves))
