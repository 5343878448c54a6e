import numpy as np

from spikedyn.kit import Finding, Results, estimate, finding, published_claims, published_curves


@finding(number=4, uses=["synapse_mappings.synapses"])
def one_unusual_seed(results: Results) -> Finding:
    """Figure 6.21's errors come from one seed, whose lowpass error is not typical."""
    errors = results["synapses"].query("synapse == 'lowpass'").nrmse
    published = published_claims().published["synapse_lowpass"]
    low, middle, high = errors.quantile([0.25, 0.5, 0.75])
    return Finding(
        not low <= published <= high,
        f"Over {len(errors)} seeds its median is {middle:.3f}, and its quartiles {low:.3f} and "
        f"{high:.3f}; {(errors >= published).sum()} reach the published {published:.3f}.",
    )


@finding(number=5, uses=["synapse_mappings.time_steps"])
def text_and_figure_disagree(results: Results) -> Finding:
    """Figure 6.20 and its text disagree on Principle 3 at 1 ms, and the text is nearer."""
    trials = results["time_steps"]
    errors = trials[np.isclose(trials["dt"], 0.001) & (trials.mapping == "principle_3")].nrmse
    if errors.empty:
        return Finding(None, "The time steps do not include 1 ms.")
    plotted = published_curves("fig_6_20").query("series == 'principle_3' and x == 1").y.item()
    written, ours = published_claims().published["discrete_principle_3"], estimate(errors)
    return Finding(
        bool(abs(ours.value - written) < abs(ours.value - plotted)),
        f"The figure has {plotted:.3f} and the text {written:.3f}. The mean of our {ours.n} trials "
        f"is {ours.value:.3f} ({ours.low:.3f} to {ours.high:.3f}).",
    )
