from spikedyn.kit import Estimate, Measurement, Results, claim, median


@claim(control="frozen")
def peak_detector_error(results: Results) -> Estimate:
    errors = results["peak"].error
    return Estimate(errors.max(), n=len(errors))


@claim(control="frozen")
def voja_convergence(results: Results) -> Measurement:
    rows = results["voja"]
    if rows.empty:
        return Measurement(None, "no encoder starts in an area of attraction")
    evidence = f"{(rows.cosine > 0.99).mean():.0%} of the encoders end above 0.99"
    return Measurement(median(rows.groupby("trial").cosine.median()), evidence=evidence)


@claim(control="frozen")
def pes_error(results: Results) -> Measurement:
    rows = results["pes"]
    return Measurement(
        median(rows.nrmse),
        "with the learning loop's delay as in Nengo 2",
        evidence=f"with Nengo 4's extra step: {rows.nrmse_late.median():.3f}",
    )


@claim(control="frozen")
def pes_frequency(results: Results) -> Estimate:
    rows = results["oscillators"]
    return Estimate((rows.measured / rows.predicted - 1).abs().max(), n=rows.trial.nunique())
