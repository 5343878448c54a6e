from spikedyn.kit import Measurement, Results, claim, median


@claim()
def chaos_exponent(results: Results) -> Measurement:
    rows = results["integrator"].dropna(subset="exponent")
    if rows.empty:
        return Measurement(None, "rounding erased the perturbation in every trial")
    note = f"fitted only before the distance saturates: {rows.unsaturated.median():.1f}"
    return Measurement(median(rows.exponent), note)


def _oscillator(results: Results, column: str) -> Measurement:
    rows = results["oscillator"]
    note = f"median of all seeds; the oscillation lasts in {rows.sustained.sum()} of {len(rows)}"
    return Measurement(median(rows[column]), note)


@claim()
def oscillator_frequency(results: Results) -> Measurement:
    return _oscillator(results, "frequency")


@claim()
def oscillator_rate(results: Results) -> Measurement:
    return _oscillator(results, "rate")
