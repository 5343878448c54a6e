from spikedyn.kit import Finding, Results, finding


@finding(number=6, needs="full", uses=["capacity.coarse"])
def the_lstm_wins_at_2_ms(results: Results) -> Finding:
    """At a time step of 2 ms, which the thesis leaves out, the LSTM beats the DN on long delays."""
    errors = results["coarse_errors"]
    longest = errors[errors.delay_steps == errors.delay_steps.max()].groupby("model").nrmse.mean()
    return Finding(
        bool(longest["lstm"] < longest["dn"]),
        f"Test NRMSE at the longest delay: LSTM {longest['lstm']:.3f}, DN {longest['dn']:.3f}, and "
        f"{longest['dn_rescaled']:.3f} for a DN whose initial delays are rescaled to the step.",
    )
