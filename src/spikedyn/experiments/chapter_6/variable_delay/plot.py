import pandas as pd
from matplotlib.figure import Figure

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, letter, mean_curves, style


@figure(csv=["extra_variable_delay", "extra_variable_delay_activity"])
def extra_variable_delay(results: Results) -> Drawing:
    """A spiking Delay Network follows a θ that changes while it runs, and its time cells rescale.

    (a) The lag that best aligns output and input in a sliding window, as the median and quartiles
    of the trials. Even the ideal system takes one window to reach a new θ. (b) The first trial.
    Below: the state after a pulse, on the same random encoders at each θ, each scaled from 0 to 1.
    That network's radii are fitted to the pulses. The titles give the median ratio of a cell's peak
    time to that at the first θ.
    """
    traces, trials, p = results["traces"], results["trials"], results.params("trials")
    activity, lags = results["activity"], results["lags"].groupby("time").delay
    maps = [f"map {i}" for i in range(len(p.thetas))]
    fig = Figure(figsize=(style.WIDTH, 6))
    axes = fig.subplot_mosaic([["delay"] * len(maps), ["output"] * len(maps), [*maps]])
    top, middle, ideal = axes["delay"], axes["output"], style.METHODS["ideal"]

    measured = curve("measured", lags.median().index, *map(lags.quantile, (0.5, 0.25, 0.75)))
    top.plot(traces.time, traces.theta, color=style.ORANGE, label="control θ")
    top.plot(traces.time, traces.ideal, "--", color=ideal, linewidth=1, label="ideal system")
    draw_curves(top, measured, {"measured": "neurons"}, colours={"measured": style.METHODS["dn"]})
    top.set(ylabel="Delay (s)", title=f"{(3 * p.order + 1) * p.neurons:,} spiking LIF neurons")

    middle.plot(traces.time, traces.input, color=style.GREY, linewidth=0.8, label="input")
    middle.plot(traces.time, traces.output, color=style.METHODS["dn"], lw=1.8, label="output")
    middle.plot(traces.time, traces.target, "--", color=ideal, linewidth=1, label="target")
    middle.set(ylabel="Signal", title=f"Median NRMSE {trials.nrmse.median():.1%}")
    for panel in (top, middle):
        panel.set(xlabel="Time (s)", xlim=(0, p.hold * len(p.thetas)))
        panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)

    ratios = trials.groupby("theta").peak_ratio.median()
    for name, theta in zip(maps, p.thetas, strict=True):
        rows = activity[activity.theta == theta].pivot(index="cell", columns="time")["activity"]
        axes[name].imshow(rows, aspect="auto", extent=(0, theta, p.cells, 0), interpolation="none")
        axes[name].set(xlim=(0, max(p.thetas)), xlabel="Time after pulse (s)")
        axes[name].set_title(f"θ = {theta:g} s: peaks × {ratios[theta]:.2f}")
    axes[maps[0]].set_ylabel("Cell")
    letter(*axes.values())

    curves = [
        measured,
        *(
            curve(s, traces.time, traces[s])
            for s in ("theta", "ideal", "input", "target", "output")
        ),
        *(
            mean_curves(trials.assign(s=y), "s", "theta", y)
            for y in ("delay", "nrmse", "peak_ratio")
        ),
    ]
    cells = activity[["theta", "cell", "time", "activity"]]
    data = {"extra_variable_delay": pd.concat(curves), "extra_variable_delay_activity": cells}
    return Drawing(fig, data)
