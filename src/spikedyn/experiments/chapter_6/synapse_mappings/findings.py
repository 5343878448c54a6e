import numpy as np

from spikedyn.kit import Finding, Results, estimate, finding, published_claims, published_curves

_CLAIMS = {
    "lowpass": "synapse_lowpass",
    "delayed_lowpass": "synapse_delayed",
    "double_exp": "synapse_double_exp",
}


@finding(number=4, uses=["synapse_mappings.synapses"])
def quiet_input(results: Results) -> Finding:
    """Figure 6.21's errors are those of a quiet input, and not of one with the usual RMS."""
    p = results.params("synapses").synapses
    if not p.louder_rms or p.louder_rms <= p.rms:
        return Finding(None, "No louder input was run for comparison.")
    claims = published_claims().loc[list(_CLAIMS.values())]
    quiet, loud = (
        results[table].groupby("synapse").nrmse.median().rename(_CLAIMS)[claims.index]
        for table in ("synapses", "louder")
    )
    accepted = [m.between(claims.accept_low, claims.accept_high).sum() for m in (quiet, loud)]
    shown = [", ".join(f"{value:.2f}" for value in m) for m in (quiet, loud, claims.published)]
    return Finding(
        # If neither input gives the published errors, the fault may be ours.
        bool(accepted[1] < len(claims)) if len(claims) in accepted else None,
        f"The median errors on the lowpass, delayed lowpass and double exponential are {shown[0]} "
        f"at an RMS of {p.rms:g} ({accepted[0]} accepted), and {shown[1]} at {p.louder_rms:g} "
        f"({accepted[1]} accepted). Published: {shown[2]}.",
    )


@finding(number=5, uses=["synapse_mappings.time_steps"])
def text_and_figure_disagree(results: Results) -> Finding:
    """Figure 6.20 plots a larger error for Principle 3 at 1 ms than its text, or a rerun, gives."""
    trials = results["time_steps"]
    errors = trials[np.isclose(trials["dt"], 0.001) & (trials.mapping == "principle_3")].nrmse
    if len(errors) < 2:
        return Finding(None, "It takes two trials or more with a time step of 1 ms.")
    plotted = published_curves("fig_6_20").query("series == 'principle_3' and x == 1").iloc[0]
    text, ours = published_claims().loc["discrete_principle_3"], estimate(errors)
    written = text.published
    return Finding(
        # A mean that is far from both numbers says nothing about either.
        bool(written < plotted.y_low and ours.high < plotted.y)
        if text.accept_low <= ours.value <= text.accept_high
        else None,
        f"The figure has {plotted.y:.3f} ({plotted.y_low:.3f} to {plotted.y_high:.3f}) and the "
        f"text {written:.3f}. The mean of our {ours.n} trials is {ours.value:.3f} ({ours.low:.3f} "
        f"to {ours.high:.3f}).",
    )
