from spikedyn.kit import Finding, Results, finding


@finding(number=7)
def the_derivatives_are_misstated(results: Results) -> Finding:
    """Both derivatives of a spike time are misstated in the notes on Comsa et al."""
    rows = results["derivatives"]
    misses = rows[["corrected", "as_noted"]].sub(rows.finite_difference, axis=0).abs()
    worst = misses.groupby(rows.by).max()
    if not (worst.corrected < 1e-4).all():
        return Finding(None, "The example has no derivatives that finite differences confirm.")
    # The notes leave τ out, so at τ = 1 their derivative by a time is right.
    telling = (rows.tau != 1).any()
    return Finding(
        bool((worst.as_noted > 1e-2).all()) if telling else None,
        f"At decay rates from {rows.tau.min():g} to {rows.tau.max():g}, the notes' formulas differ "
        f"from finite differences by up to {worst.as_noted['time']:.2g} for an input's time, and "
        f"by up to {worst.as_noted['weight']:.2g} for its weight. The corrected formulas differ "
        f"by at most {worst.corrected.max():.0e}.",
    )
