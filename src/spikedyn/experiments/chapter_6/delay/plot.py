import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels, published_claims, style


@figure(csv=["fig_6_1", "fig_6_1_encoders"])
def fig_6_1(results: Results) -> Drawing:
    """Recurrently connected spiking neurons delay band-limited noise by theta seconds.

    (a) Input, target and output in the first trial. (b) The state that the spikes carry. (c) That
    state on random encoders, sorted by the time of their peak.
    """
    traces, p = results["traces"], results.params("traces")
    errors = results["trials"].set_index("trial").nrmse
    state = [f"x{i}" for i in range(p.order)]
    encoders = results["encoders"][state]
    activity = encoders.to_numpy() @ traces[state].to_numpy().T
    reach = np.percentile(abs(activity), 97)

    fig, (top, middle, bottom) = panels(3, height=5.6, sharex=True)
    top.plot(traces.time, traces.input, color=style.GREY, label="$u(t)$")
    top.plot(traces.time, traces.output, color=style.METHODS["dn"], linewidth=2, label="$y(t)$")
    ideal = style.METHODS["ideal"]
    top.plot(traces.time, traces.target, "--", color=ideal, lw=1, label=f"$u(t - {p.theta:g})$")
    top.set_title(
        f"NRMSE {errors[0]:.1%} (median of {len(errors)} trials {errors.median():.1%}; "
        f"published {published_claims().published['delay_nrmse']:.1%})"
    )
    for i, name in enumerate(state, 1):
        middle.plot(traces.time, traces[name], linewidth=0.9, label=rf"$\hat{{x}}_{{{i}}}(t)$")
    for axes, label in {top: "Input / output", middle: "Decoded state"}.items():
        limit = max(1, *np.abs(axes.dataLim.intervaly) * 1.03)
        axes.set(ylabel=label, ylim=(-limit, limit))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncols=len(axes.lines) // 9 + 1)

    image = bottom.imshow(
        activity,
        aspect="auto",
        cmap=sns.diverging_palette(220, 20, as_cmap=True),
        extent=(0, p.duration, len(encoders), 0),
        clim=(-reach, reach),
    )
    bottom.set(xlabel="Time (s)", ylabel="Cell", xlim=(0, p.duration))
    fig.colorbar(image, bottom.inset_axes((1.03, 0, 0.02, 1)), label="Activity")
    letter(top, middle, bottom)
    series = ["input", "target", "output", *state]
    curves = pd.concat(curve(name, traces.time, traces[name]) for name in series)
    return Drawing(fig, {"fig_6_1": curves, "fig_6_1_encoders": encoders})
