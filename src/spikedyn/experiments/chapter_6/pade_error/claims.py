from spikedyn.kit import Estimate, Results, claim


@claim(control="no_zeros")
def pade_error_q21(results: Results) -> Estimate:
    return Estimate(
        results["errors"].query("order == 21 and frequency_times_theta == 5").error.item()
    )


@claim(control="no_zeros")
def pade_error_q6(results: Results) -> Estimate:
    return Estimate(
        results["errors"].query("order == 6 and frequency_times_theta <= 1").error.max()
    )
