import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spikedyn.kit import Drawing, Results, curve, figure, letter, style

_BASES = ["canonical_basis", "basis", "inverse_basis"]


@figure()
def example_rolling_window(results: Results) -> Drawing:
    """One ensemble of rate neurons holds a rolling window of noise, and computes functions of it.

    (a) The delayed input. (b) Samples of the window, from now (dark) to theta ago (light), and its
    maximum. (c–e) The window's basis functions before and after balancing, and their inverse.
    """
    traces, p = results["traces"], results.params("traces")
    errors = results["trials"].iloc[0]
    fig = Figure(figsize=(style.WIDTH, 6.6))
    axes = fig.subplot_mosaic([["delay"] * 3, ["maximum"] * 3, [*_BASES]])
    names = ["input", "delay", "true_delay", "maximum", "true_maximum"]
    curves = [curve(name, traces.time, traces[name]) for name in names]

    axes["delay"].plot(traces.time, traces.input, color=style.GREY, linewidth=1, label="input")
    samples = results["window"].groupby("delay_over_theta")
    for (delay, sample), colour in zip(samples, style.shades(len(samples)), strict=True):
        axes["maximum"].plot(sample.time, sample.u, color=colour, alpha=0.3, linewidth=0.7)
        curves.append(curve(f"window delay_over_theta={delay:.3f}", sample.time, sample.u))
    titles = {"delay": f"Delay of {1000 * p.theta:g} ms", "maximum": "Maximum of the window"}
    for name, title in titles.items():
        _draw_output(axes[name], traces, name, f"{title}: NRMSE {errors[f'{name}_nrmse']:.1%}")

    for dimension, rows in results["bases"].groupby("dimension"):
        for name in _BASES:
            axes[name].plot(rows.delay_over_theta, rows[name], linewidth=1, label=dimension)
            curves.append(curve(f"{name} {dimension}", rows.delay_over_theta, rows[name]))
    for name in _BASES:
        axes[name].set(title=name.replace("_", " ").capitalize(), xlabel="Delay θ′/θ", xlim=(0, 1))
    axes[_BASES[-1]].legend(title="Dimension", loc="center left", bbox_to_anchor=(1, 0.5))
    letter(*axes.values())
    return Drawing(fig, pd.concat(curves))


def _draw_output(axes: Axes, traces: pd.DataFrame, name: str, title: str) -> None:
    axes.plot(traces.time, traces[name], color=style.METHODS["dn_rate"], lw=1.8, label="decoded")
    axes.plot(traces.time, traces[f"true_{name}"], "--", color=style.BLACK, lw=0.8, label="exact")
    axes.set_title(title, loc="left")
    axes.set(xlabel="Time (s)", xlim=(0, traces.time.max()))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
