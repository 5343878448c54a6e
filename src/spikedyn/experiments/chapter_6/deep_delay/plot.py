import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels, style

_COMPACT = {"fontsize": 7, "handlelength": 1, "handletextpad": 0.4, "columnspacing": 1}


@figure(uses=["deep_delay.errors"])
def fig_6_18(results: Results) -> Drawing:
    """Whether depth helps a delay depends on what is scarce.

    A chain has k layers of order q. With the number of dimensions fixed (a), one wide layer
    reaches the highest frequencies. With the number of connections fixed (b), many narrow
    layers do.
    """
    errors, p = results["errors"], results.params("errors").errors
    titles = {
        "dimensions": f"Fixing neuron count (kq = {p.dimensions})",
        "connections": f"Fixing memory usage (kq² = {p.dimensions**2})",
    }
    fig, row = panels(1, 2, height=3, sharey=True)
    curves = []
    for axes, (fixed, title) in zip(row, titles.items(), strict=True):
        chains = errors[errors.fixed == fixed].groupby(["depth", "order"])
        hues = sns.color_palette("hls", len(chains))
        for ((k, q), chain), colour in zip(chains, hues, strict=True):
            x, y = chain.frequency_times_theta, chain.error
            axes.plot(x, y, color=colour, linewidth=1, label=f"q = {q}, k = {k}")
            curves.append(curve(f"{fixed} k={k} q={q}", x, y))
        axes.set(xlabel="Frequency × θ", title=title)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=3, **_COMPACT)
    row[0].set_ylabel("Absolute error $|E_{q,k}|$")
    letter(*row)
    return Drawing(fig, pd.concat(curves))


@figure(uses=["deep_delay.channels"])
def fig_6_19(results: Results) -> Drawing:
    """Recurrence undoes the synapses of a deep spiking channel.

    Plain layers (a) each filter the signal once more, until little is left. Delay Networks
    that are read at the newest point of their window (b) pass it on with almost no lag.
    Every trace, the input's too, is shown through the same lowpass.
    """
    traces, p = results["traces"], results.params("traces").channels
    last = results["layers"].query(f"trial == 0 and layer == {p.layers}").set_index("channel")
    titles = {"feed_forward": "Standard (feed-forward)", "recurrent": "Delay Network (recurrent)"}
    fig, column = panels(2, 1, height=4.1, sharex=True)
    shades = sns.color_palette("mako", as_cmap=True)(np.linspace(0.2, 0.9, p.layers))
    curves = []
    for axes, (channel, title) in zip(column, titles.items(), strict=True):
        for layer, trace in traces[traces.channel == channel].groupby("layer"):
            name = f"layer {layer}" if layer else "input"
            curves.append(curve(f"{channel} {name}", trace.time, trace.y))
            if layer:
                axes.plot(trace.time, trace.y, color=shades[layer - 1], label=name.capitalize())
            elif channel == "recurrent":
                ideal = style.METHODS["ideal"]
                axes.plot(trace.time, trace.y, ":", color=ideal, lw=0.9, zorder=3, label="Input")
        axes.set_ylabel("Decoded output")
        axes.set_title(f"{title}: NRMSE {last.nrmse[channel]:.2f} at layer {p.layers}")
    column[1].set_xlabel("Time (s)")
    fig.legend(*column[1].get_legend_handles_labels(), loc="outside right upper")
    letter(*column)
    return Drawing(fig, pd.concat(curves))
