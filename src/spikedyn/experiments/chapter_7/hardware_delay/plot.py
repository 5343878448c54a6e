import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure, SubFigure

from spikedyn.kit import Drawing, Results, curve, estimate, figure, mean_curves, style, table

# The 95% intervals that Table 7.1 prints, by the backend that each row asks for.
PUBLISHED = {
    "braindrop": ("Braindrop", 0.156, 0.163),
    "loihi": ("Loihi", 0.146, 0.153),
    "loihi_emulator": ("Nengo-Loihi emulator", 0.145, 0.151),
    "cpu": ("Reference CPU", 0.055, 0.059),
}


@figure(csv=["fig_7_2", "fig_7_2_traces"])
def fig_7_2(results: Results) -> Drawing:
    """The Delay Network on Braindrop and Loihi, or on what stands in for them.

    (a, b) The window and the state in the first trial of the first test case; dashes are the ideal
    system. (c) The mean error over the whole window, with its 95% interval, by test case.
    """
    ran = [name for name in style.BACKENDS if f"{name}_errors" in results]
    shown = {
        "(a) Braindrop": "braindrop" if "braindrop" in ran else "braindrop_model",
        "(b) Loihi": "loihi" if "loihi" in ran else "loihi_emulator",
    }
    fig = Figure(figsize=(style.WIDTH, 6.6))
    grid = fig.add_gridspec(2, 1, height_ratios=[3, 2])
    above, below = fig.add_subfigure(grid[0]), fig.add_subfigure(grid[1])
    traces = _draw_traces(above, results, shown)

    errors = pd.concat([results[f"{name}_errors"].assign(series=name) for name in ran])
    curves = mean_curves(errors, series="series", x="case", y="nrmse")
    axes, width = below.subplots(), 0.8 / len(ran)
    for place, (name, rows) in enumerate(curves.groupby("series", sort=False)):
        label, colour = style.BACKENDS[name]
        if name == "loihi_emulator" and "braindrop" not in ran:
            label += " (also the stand-in for Braindrop)"
        x = rows.x + (place - (len(ran) - 1) / 2) * width
        axes.bar(x, rows.y, width, color=colour, label=label)
        axes.vlines(x, rows.y_low, rows.y_high, color=style.BLACK, linewidth=1)
    axes.set(xlabel="Test case", ylabel="NRMSE", xticks=curves.x.unique())
    axes.set_title("(c) Error over the window", loc="left")
    below.legend(loc="outside lower center", ncols=3)
    return Drawing(fig, {"fig_7_2": curves, "fig_7_2_traces": traces})


def _draw_traces(fig: SubFigure, results: Results, shown: dict[str, str]) -> pd.DataFrame:
    """A column for each backend: its window above its state."""
    axes = fig.subplots(2, len(shown), sharex=True, sharey="row")
    theta = results.params("cpu_errors").theta
    delays = ScalarMappable(Normalize(0, 1000 * theta), style.SEQUENTIAL)
    curves = []
    for (window, state), (title, name) in zip(axes.T, shown.items(), strict=True):
        for (kind, channel), rows in results[f"{name}_traces"].groupby(["kind", "channel"]):
            if kind == "window":
                window.plot(rows.time, rows.output, color=delays.to_rgba(1000 * channel), lw=0.6)
            else:
                colour = style.PALETTE[int(channel - 1) % len(style.PALETTE)]
                state.plot(
                    rows.time, rows.output, color=colour, lw=0.8, label=f"$x_{{{channel:g}}}$"
                )
                state.plot(rows.time, rows.ideal, "--", color=style.BLACK, lw=0.5)
            series, time = f"{name}_{kind}_{channel:g}", rows.time.astype(float).round(6)
            curves.append(curve(series, time, rows.output).assign(ideal=rows.ideal.to_numpy()))
        stand_in = (
            "" if name in ("loihi", "braindrop") else f": no board\n{style.BACKENDS[name][0]}"
        )
        window.set_title(title + stand_in, loc="left")
        state.set_xlabel("Time (s)")
    axes[0, 0].set_ylabel("Window")
    axes[1, 0].set_ylabel("State")
    fig.colorbar(delays, ax=window, label="Delay (ms)")
    state.plot([], [], "--", color=style.BLACK, lw=0.5, label="Ideal")
    state.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.2)
    return pd.concat(curves)


@table()
def table_7_1(results: Results) -> pd.DataFrame:
    """The Delay Network's mean NRMSE and its bootstrapped 95% interval, beside the published one.

    A row whose board was absent gives the numbers of what ran in its place, and says what that was.
    """
    stand_ins = {
        "braindrop": {
            "loihi_emulator": "stand-in: Loihi emulator",
            "braindrop_model": "model of Braindrop, not the chip",
        },
        "loihi": {"loihi_emulator": "stand-in: Loihi emulator"},
    }
    rows = []
    for wanted, (method, published_low, published_high) in PUBLISHED.items():
        ran = {wanted: ""} if f"{wanted}_errors" in results else stand_ins[wanted]
        for name, note in ran.items():
            errors = results[f"{name}_errors"]
            *interval, n = estimate(errors.nrmse)
            rows.append(
                {
                    "method": method,
                    "published_low": published_low,
                    "published_high": published_high,
                    **dict(
                        zip(("measured", "ci_low", "ci_high"), np.round(interval, 4), strict=True)
                    ),
                    "n": n,
                    "backend": errors.backend.iloc[0],
                    "note": note,
                }
            )
    return pd.DataFrame(rows)
