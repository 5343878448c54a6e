import numpy as np

from spikedyn.kit import Finding, Results, estimate, finding, published_claims, published_curves

_CLAIMS = {
    "lowpass": "synapse_lowpass",
    "delayed_lowpass": "synapse_delayed",
    "double_exp": "synapse_double_exp",
}


@finding(number=4, uses=["synapse_mappings.synapses"])
def quiet_input(results: Results) -> Finding:
    """The errors in Figure 6.21 hold only for a quiet input, which the thesis does not mention."""
    p = results.params("synapses").synapses
    if not p.louder_rms or p.louder_rms <= p.rms:
        return Finding(None, "No louder input was run for comparison.")
    claims = published_claims().loc[list(_CLAIMS.values())]
    quiet, loud = (
        results[table].groupby("synapse").nrmse.median().rename(_CLAIMS)[claims.index]
        for table in ("synapses", "louder")
    )
    accepted = [m.between(claims.accept_low, claims.accept_high).sum() for m in (quiet, loud)]
    shown = ["{:.2f}, {:.2f} and {:.2f}".format(*m) for m in (quiet, loud, claims.published)]
    return Finding(
        # If neither input gives the published errors, the fault may be ours.
        bool(accepted[1] < len(claims)) if len(claims) in accepted else None,
        f"With an input RMS of {p.rms:g}, the median errors on the lowpass, the delayed lowpass "
        f"and the double exponential are {shown[0]}. The thesis gives {shown[2]}, and "
        f"we match {accepted[0]} of those 3. With an RMS of {p.louder_rms:g}, the errors are "
        f"{shown[1]}, and we match {accepted[1]}.",
    )


@finding(number=5, uses=["synapse_mappings.time_steps"])
def text_and_figure_disagree(results: Results) -> Finding:
    """Figure 6.20 overstates Principle 3's error at 1 ms, and the value in the text is right."""
    trials = results["time_steps"]
    errors = trials[np.isclose(trials["dt"], 0.001) & (trials.mapping == "principle_3")].nrmse
    if len(errors) < 2:
        return Finding(None, "Fewer than two trials were run with a time step of 1 ms.")
    plotted = published_curves("fig_6_20").query("series == 'principle_3' and x == 1").iloc[0]
    text, ours = published_claims().loc["discrete_principle_3"], estimate(errors)
    written = text.published
    return Finding(
        # A mean that is far from both numbers says nothing about either.
        bool(written < plotted.y_low and ours.high < plotted.y)
        if text.accept_low <= ours.value <= text.accept_high
        else None,
        f"The figure plots an NRMSE of {plotted.y:.3f} (95% interval {plotted.y_low:.3f} to "
        f"{plotted.y_high:.3f}), and the text says {written:.3f}. The mean of our {ours.n} trials "
        f"is {ours.value:.3f} ({ours.low:.3f} to {ours.high:.3f}).",
    )
