from spikedyn.kit import Finding, Results, finding


@finding(number=7)
def the_derivatives_are_misstated(results: Results) -> Finding:
    """The notes on Comsa et al. misstate both derivatives of a spike time."""
    rows = results["derivatives"]
    forms = rows[["corrected", "as_noted"]]
    worst = forms.sub(rows.finite_difference, axis=0).abs().groupby(rows.by).max()
    return Finding(
        bool((worst.corrected < 1e-5).all() and (worst.as_noted > 1e-2).all()),
        f"Their forms miss finite differences by up to {worst.as_noted['time']:.2g} for an input's "
        f"time and {worst.as_noted['weight']:.2g} for its weight; the corrected ones by "
        f"{worst.corrected.max():.0e}.",
    )
