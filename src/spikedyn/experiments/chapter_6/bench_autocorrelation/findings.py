from spikedyn.kit import Finding, Results, finding, published_claims

_METHODS = {
    "sigmoid_dn": ("sigmoid DN", "autocorr_sigmoid"),
    "spiking_dn": ("spiking DN", "autocorr_spiking"),
    "esn": ("ESN", "autocorr_esn"),
}
_AUTHORS_RADII = 15, 30


@finding(number=2, uses=["bench_autocorrelation.benchmark"])
def errors_were_filtered(results: Results) -> Finding:
    """The autocorrelation errors were taken after a 100 ms lowpass that the texts omit."""
    means = results["trials"].groupby("method")[["nrmse_filtered", "nrmse_unfiltered"]].mean()
    parts, distance = [], 0.0
    for method, (name, claim) in _METHODS.items():
        (filtered, raw), published = means.loc[method], published_claims().published[claim]
        parts.append(f"{name} {filtered:.3f} and {raw:.3f} (published {published:.3f})")
        distance += (abs(filtered - published) - abs(raw - published)) / published
    return Finding(distance < 0, f"Mean NRMSE with the filter and without: {'; '.join(parts)}.")


@finding(number=3, needs="full", uses=["bench_autocorrelation.validation"])
def the_radii_were_too_narrow(results: Results) -> Finding:
    """That benchmark held the ESN back by searching only nearly linear radii, 15 to 30."""
    rows, p = results["validation"], results.params("validation")
    esn = rows[(rows.method == "esn") & (rows.cutoff == p.cutoff)].groupby("source")
    error, radius = esn.nrmse_filtered.mean(), esn.radius.first()
    outside = not _AUTHORS_RADII[0] <= radius["searched"] <= _AUTHORS_RADII[1]
    better = error["searched"] < error["published"]
    evidence = (
        f"From a wide search, the radius is {radius['searched']:.3g} and the held-out NRMSE "
        f"{error['searched']:.3f}; the published {radius['published']:.3g} gives "
        f"{error['published']:.3f}."
    )
    if not better:
        evidence += " The search missed the published values too, so better radii may still exist."
    return Finding(bool(outside and better), evidence)
