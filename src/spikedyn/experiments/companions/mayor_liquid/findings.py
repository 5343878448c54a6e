from spikedyn.kit import Finding, Results, finding


@finding(number=8, uses=["mayor_liquid.readouts"])
def the_drive_is_below_threshold(results: Results) -> Finding:
    """Mayor and Gerstner's stated drive is below threshold, not twice it as they also state."""
    firing, p = results["firing"], results.params("firing")
    if "free_potential" not in firing:
        return Finding(None, "These results lack the potential under the drive alone; run again.")
    means = firing[firing.inputs == 0].groupby("drive_rate")[["free_potential", "rate"]].mean()
    times = means.free_potential / p.liquid.threshold
    listed = "; ".join(
        f"{times[drive]:.2f} times threshold at {drive:g} Hz (the liquid fires at {rate:.0f} Hz)"
        for drive, rate in means.rate.items()
    )
    return Finding(
        bool(times[p.drive_rates[0]] < 1),
        f"The drive alone holds a neuron that cannot fire at a mean potential of {listed}.",
    )
