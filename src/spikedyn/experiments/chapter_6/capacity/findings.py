"""What the thesis leaves out about the memory capacity task."""

from spikedyn.kit import Finding, Results, finding


@finding(number=6, needs="full", uses=["capacity.coarse"])
def the_lstm_wins_at_2_ms(results: Results) -> Finding:
    """The thesis omits that the LSTM beats its DN on long delays when the time step is 2 ms."""
    errors = results["coarse_errors"].pivot_table("nrmse", "delay_steps", "model")
    long = errors[errors.index >= errors.index.max() / 2]
    wins, mean = long.lstm < long.dn, long.mean()
    return Finding(
        bool(mean.lstm < mean.dn and wins.iloc[-1]),
        f"Over the longer half of the delays, the mean test NRMSE is {mean.lstm:.3f} for the LSTM "
        f"and {mean.dn:.3f} for the DN. The LSTM is better at {wins.sum()} of those {len(wins)} "
        f"delays. A DN whose initial delays are rescaled to the time step has "
        f"{mean.dn_rescaled:.3f}.",
    )
