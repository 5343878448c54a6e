from spikedyn.kit import Measurement, Results, claim, median


@claim(control="no_recurrence")
def chaos_exponent(results: Results) -> Measurement:
    trials = results["integrator"]
    rows = trials.dropna(subset="exponent")
    if rows.empty:
        return Measurement(None, "Rounding erased the perturbation in every trial.")
    erased = len(trials) - len(rows)
    note = f"Rounding erased the perturbation in {erased} of the seeds, which are left out."
    evidence = (
        f"The exponent ranges from {rows.exponent.min():.1f} to {rows.exponent.max():.1f} per "
        f"second between seeds. Fitted only before the distance levels off, it is "
        f"{rows.unsaturated.median():.1f}."
    )
    if "saturation" in results:
        evidence += _saturation(results)
    return Measurement(median(rows.exponent), note if erased else "", evidence=evidence)


def _saturation(results: Results) -> str:
    """Sentences on how far apart the two copies end, and how that depends on the time step."""
    medians = results["saturation"].groupby("dt").median(numeric_only=True)
    ends = "".join(
        f" At a time step of {1000 * dt:g} ms, the voltages typically end "
        f"{row.final_voltage_distance:.2g} apart, and decoded states {row.final_difference:.2g}."
        for dt, row in medians.iloc[::-1].iterrows()
    )
    return (
        f" The distance grows at {medians.early_rate.iloc[-1]:.1f} per second while both copies "
        f"still receive identical feedback.{ends}"
    )


def _oscillator(results: Results, column: str) -> Measurement:
    rows = results["oscillator"]
    return Measurement(
        median(rows[column]),
        "The value is the median of all seeds.",
        evidence=f"The oscillation lasts in {rows.sustained.sum()} of {len(rows)} seeds.",
    )


@claim(uses=["spike_coding.networks"], control="no_recurrence")
def oscillator_frequency(results: Results) -> Measurement:
    return _oscillator(results, "frequency")


@claim(uses=["spike_coding.networks"], control="no_recurrence")
def oscillator_rate(results: Results) -> Measurement:
    return _oscillator(results, "rate")
