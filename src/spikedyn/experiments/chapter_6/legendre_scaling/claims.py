from spikedyn.kit import Estimate, Measurement, Results, claim


@claim(control="wrong_gain")
def legendre_step_time(results: Results) -> Measurement:
    crossing, p = results["crossing"].iloc[0], results.params("crossing")
    return Measurement(
        Estimate(crossing.time / p.theta),
        evidence=f"The leap over the crossing is within {crossing.leap_error:.0e} of its "
        f"{p.steps_per_sample:,} single steps.",
    )
