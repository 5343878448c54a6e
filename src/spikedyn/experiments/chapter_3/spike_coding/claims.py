from spikedyn.kit import Measurement, Results, claim, median


@claim(control="no_recurrence")
def chaos_exponent(results: Results) -> Measurement:
    trials = results["integrator"]
    rows = trials.dropna(subset="exponent")
    if rows.empty:
        return Measurement(None, "rounding erased the perturbation in every trial")
    erased = len(trials) - len(rows)
    return Measurement(
        median(rows.exponent),
        f"left out: {erased} seeds in which rounding erased the perturbation" if erased else "",
        evidence=f"seeds: {rows.exponent.min():.1f} to {rows.exponent.max():.1f}; "
        f"fitted only before the distance saturates: {rows.unsaturated.median():.1f}",
    )


def _oscillator(results: Results, column: str) -> Measurement:
    rows = results["oscillator"]
    evidence = f"the oscillation lasts in {rows.sustained.sum()} of {len(rows)} seeds"
    return Measurement(median(rows[column]), "median of all seeds", evidence=evidence)


@claim(control="no_recurrence")
def oscillator_frequency(results: Results) -> Measurement:
    return _oscillator(results, "frequency")


@claim(control="no_recurrence")
def oscillator_rate(results: Results) -> Measurement:
    return _oscillator(results, "rate")
