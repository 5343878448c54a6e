from spikedyn.kit import Finding, Results, finding


@finding(number=8, uses=["mayor_liquid.readouts"])
def the_drive_is_below_threshold(results: Results) -> Finding:
    """Mayor and Gerstner's drive of 6.3 Hz is below threshold, not twice the threshold."""
    firing, p = results["firing"], results.params("firing")
    if "free_potential" not in firing:
        return Finding(
            None, "These results lack the potential under the drive alone, so run them again."
        )
    means = firing[firing.inputs == 0].groupby("drive_rate")[["free_potential", "rate"]].mean()
    times = means.free_potential / p.liquid.threshold
    evidence = " ".join(
        f"A drive of {drive:g} Hz alone would hold a neuron at {times[drive]:.2f} times its "
        f"threshold, and it makes the liquid fire at {rate:.0f} Hz."
        for drive, rate in means.rate.items()
    )
    return Finding(bool(times[p.drive_rates[0]] < 1), evidence)
