import numpy as np
import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, panels, published_claims, style


@figure(csv=["fig_6_1", "fig_6_1_encoders"])
def fig_6_1(results: Results) -> Drawing:
    """Recurrently connected spiking neurons delay band-limited noise by theta seconds.

    The middle panel projects the state that the spikes carry onto random encoders, which are
    sorted by the time of their peak. The first trial is drawn.
    """
    traces, p = results["traces"], results.params("traces")
    errors = results["trials"].set_index("trial").nrmse
    state = [f"x{i}" for i in range(p.order)]
    encoders = results["encoders"][state]
    activity = encoders.to_numpy() @ traces[state].to_numpy().T
    reach = np.percentile(abs(activity), 99.5)

    fig, (top, middle, bottom) = panels(3, height=5, sharex=True, height_ratios=[1, 1.9, 1.15])
    top.plot(traces.time, traces.input, color=style.BLUE)
    top.set_title(f"Input: {p.cutoff:g} Hz white noise", loc="left")
    top.set(ylabel="u(t)")

    image = middle.imshow(
        activity,
        aspect="auto",
        cmap=style.DIVERGING,
        extent=(0, p.duration, len(encoders), 0),
        clim=(-reach, reach),
    )
    neurons = p.neurons // p.order * p.order
    middle.set_title(f"State: {p.order} dimensions in {neurons:,} spiking LIF neurons", loc="left")
    middle.set(ylabel="Encoder, by time of peak")
    fig.colorbar(image, ax=middle, label="Encoder · state", pad=0.015)

    bottom.plot(traces.time, traces.target, color="0.78", linewidth=3.5, label="u(t − θ)")
    bottom.plot(traces.time, traces.output, color=style.RED, linewidth=1, label="decoded")
    bottom.set_title(f"Output: delayed by θ = {p.theta:g} s", loc="left")
    bottom.set(xlabel="Time (s)", ylabel="y(t)", xlim=(0, p.duration))
    bottom.sharey(top)
    bottom.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    fig.supxlabel(
        f"NRMSE: {errors[0]:.1%} in this trial, {errors.median():.1%} as the median of "
        f"{len(errors)}; published {published_claims().published['delay_nrmse']:.1%}",
        fontsize="medium",
    )
    series = ["input", "target", "output", *state]
    curves = pd.concat(curve(name, traces.time, traces[name]) for name in series)
    return Drawing(fig, {"fig_6_1": curves, "fig_6_1_encoders": encoders})
