from spikedyn.kit import Finding, Results, finding


@finding(number=8, uses=["mayor_liquid.readouts"])
def the_drive_is_below_threshold(results: Results) -> Finding:
    """Mayor and Gerstner's stated drive is below threshold, not twice it as they also state."""
    firing, p = results["firing"], results.params("firing")
    cell = p.liquid
    if not cell.drive_trains:
        return Finding(None, "The liquid has no drive.")
    threshold = cell.threshold / (cell.weight * cell.drive_trains * cell.tau_rc)
    rates = firing[firing.inputs == firing.inputs.min()].groupby("drive_rate").rate.mean()
    listed = "; ".join(
        f"{drive:g} Hz is {drive / threshold:.2f} times that, and the liquid fires at {rate:.0f} Hz"
        for drive, rate in rates.items()
    )
    return Finding(
        p.drive_rates[0] < threshold,
        f"The mean potential reaches threshold at {threshold:.1f} Hz. {listed}.",
    )
