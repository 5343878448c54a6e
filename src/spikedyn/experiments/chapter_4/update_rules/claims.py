from spikedyn.kit import Estimate, Measurement, Results, claim, median


@claim(control="no_memory")
def peak_detector_error(results: Results) -> Measurement:
    errors = results["peak"].error
    note = "The detector is simulated without neurons, as in the thesis."
    return Measurement(Estimate(errors.max(), n=len(errors)), note)


@claim(control="fixed_encoders")
def voja_convergence(results: Results) -> Measurement:
    rows = results["voja"]
    if rows.empty:
        return Measurement(None, "No encoder starts in an area of attraction.")
    share = (rows.cosine > 0.99).mean()
    return Measurement(
        median(rows.groupby("trial").cosine.median()),
        evidence=f"Of the attracted encoders, {share:.0%} end with a cosine above 0.99.",
    )


@claim(control="fixed_decoders")
def pes_error(results: Results) -> Measurement:
    rows = results["pes"]
    late = rows.nrmse_late.median()
    return Measurement(
        median(rows.nrmse),
        "The learning loop has the delay that it has in Nengo 2, on which the thesis ran.",
        evidence=f"Nengo 4 applies each weight change one step later, which gives {late:.3f}.",
        context=f"the transfer function of PES leaves out the loop's delay, and one more step of "
        f"delay gives an error of {late:.3f}",
    )


@claim(control="fixed_decoders")
def pes_frequency(results: Results) -> Estimate:
    rows = results["oscillators"]
    return Estimate((rows.measured / rows.predicted - 1).abs().max(), n=rows.trial.nunique())
