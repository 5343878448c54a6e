from spikedyn.kit import Estimate, Measurement, Results, claim


@claim(control="wrong_gain")
def legendre_step_time(results: Results) -> Measurement:
    crossing, p = results["crossing"].iloc[0], results.params("crossing")
    return Measurement(
        Estimate(crossing.time / p.theta),
        evidence=f"The {p.steps_per_sample:,} Euler steps around the crossing were also taken one "
        f"by one. They agree with the shortcut between samples to {crossing.leap_error:.0e}.",
    )
