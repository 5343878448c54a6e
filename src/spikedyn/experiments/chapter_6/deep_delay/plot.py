import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import BLACK, shades


@figure(uses=["deep_delay.errors"])
def fig_6_18(results: Results) -> Drawing:
    """Whether depth helps a delay depends on what is scarce.

    A chain has k layers of order q. With the number of dimensions fixed (left), one wide layer
    reaches the highest frequencies. With the number of connections fixed (right), many narrow
    layers do.
    """
    errors, p = results["errors"], results.params("errors").errors
    titles = {"dimensions": f"kq = {p.dimensions}", "connections": f"kq² = {p.dimensions**2}"}
    fig, row = panels(1, 2, height=3.4, sharey=True)
    curves = []
    for axes, (fixed, title) in zip(row, titles.items(), strict=True):
        chains = errors[errors.fixed == fixed].groupby(["depth", "order"])
        for ((k, q), chain), colour in zip(chains, shades(len(chains)), strict=True):
            x, y = chain.frequency_times_theta, chain.error
            axes.plot(x, y, color=colour, linewidth=1, label=f"k = {k}, q = {q}")
            curves.append(curve(f"{fixed} k={k} q={q}", x, y))
        axes.set(xlabel="Frequency × θ", title=f"Fixed {fixed}, {title}")
        axes.margins(x=0)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=2)
    row[0].set_ylabel("Absolute error")
    return Drawing(fig, pd.concat(curves))


@figure(uses=["deep_delay.channels"])
def fig_6_19(results: Results) -> Drawing:
    """Recurrence undoes the synapses of a deep spiking channel.

    Plain layers (top) each filter the signal once more, until little is left. Delay Networks
    that are read at the newest point of their window (bottom) pass it on with almost no lag.
    Every trace, the input's too, is shown through the same lowpass.
    """
    traces, p = results["traces"], results.params("traces").channels
    last = results["layers"].query(f"trial == 0 and layer == {p.layers}").set_index("channel")
    titles = {"feed_forward": "Feed-forward layers", "recurrent": "Delay Network layers"}
    fig, column = panels(2, 1, height=4.4, sharex=True, sharey=True)
    curves = []
    for axes, (channel, title) in zip(column, titles.items(), strict=True):
        layers = traces[traces.channel == channel].groupby("layer")
        for (layer, trace), colour in zip(layers, [BLACK, *shades(p.layers)], strict=True):
            name = f"layer {layer}" if layer else "input"
            line = {"linewidth": 1} if layer else {"linestyle": "--", "zorder": 3, "linewidth": 1}
            axes.plot(trace.time, trace.y, color=colour, label=name, **line)
            curves.append(curve(f"{channel} {name}", trace.time, trace.y))
        axes.set(ylabel="Decoded value", xlim=(0, p.duration))
        axes.set_title(f"{title}: NRMSE {last.nrmse[channel]:.2f} at layer {p.layers}")
    column[1].set_xlabel("Time (s)")
    fig.legend(*column[0].get_legend_handles_labels(), loc="outside right center")
    return Drawing(fig, pd.concat(curves))
