from spikedyn.kit import Estimate, Measurement, Results, claim, median


@claim()
def peak_detector_error(results: Results) -> Estimate:
    errors = results["peak"].error
    return Estimate(errors.max(), n=len(errors))


@claim()
def voja_convergence(results: Results) -> Measurement:
    rows = results["voja"]
    if rows.empty:
        return Measurement(None, "no encoder starts in an area of attraction")
    note = f"{(rows.cosine > 0.99).mean():.0%} of the encoders end above 0.99"
    return Measurement(median(rows.groupby("trial").cosine.median()), note)


@claim()
def pes_error(results: Results) -> Measurement:
    rows = results["pes"]
    note = (
        "with the learning loop's delay as in Nengo 2; with Nengo 4's extra step, "
        f"{rows.nrmse_late.median():.3f}"
    )
    return Measurement(median(rows.nrmse), note)


@claim()
def pes_frequency(results: Results) -> Estimate:
    rows = results["oscillators"]
    return Estimate((rows.measured / rows.predicted - 1).abs().max(), n=rows.trial.nunique())
