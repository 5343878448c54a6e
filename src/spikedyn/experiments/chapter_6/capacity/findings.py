from spikedyn.kit import Finding, Results, finding


@finding(number=6, needs="full", uses=["capacity.coarse"])
def the_lstm_wins_at_2_ms(results: Results) -> Finding:
    """At a time step of 2 ms, which the thesis leaves out, the LSTM beats the DN on long delays."""
    errors = results["coarse_errors"].pivot_table("nrmse", "delay_steps", "model")
    long = errors[errors.index >= errors.index.max() / 2]
    wins, mean = long.lstm < long.dn, long.mean()
    return Finding(
        bool(mean.lstm < mean.dn and wins.iloc[-1]),
        f"Mean test NRMSE over the longer half of the delays: LSTM {mean.lstm:.3f}, DN "
        f"{mean.dn:.3f}, and {mean.dn_rescaled:.3f} for a DN whose initial delays are rescaled to "
        f"the step. The LSTM beats the first DN at {wins.sum()} of those {len(wins)} delays.",
    )
