import numpy as np
from scipy import stats

from spikedyn.kit import Finding, Results, finding, fruitless, published_claims

_METHODS = {
    "sigmoid_dn": ("sigmoid DN", "autocorr_sigmoid"),
    "spiking_dn": ("spiking DN", "autocorr_spiking"),
    "esn": ("ESN", "autocorr_esn"),
}
_AUTHORS_RADII = 15, 30
_NEAR = 1.5
_TRIED = 3  # radii outside the authors' range at `full`, of which `standard` keeps the best


@finding(number=2, uses=["bench_autocorrelation.benchmark"])
def errors_were_filtered(results: Results) -> Finding:
    """The published autocorrelation errors follow a 100 ms lowpass that the thesis omits."""
    trials = results["trials"].query(f"method in {list(_METHODS)}")
    if reason := fruitless(trials):
        return Finding(None, reason)
    means = trials.groupby("method")[["nrmse_filtered", "nrmse_unfiltered"]].mean()
    parts, factors = [], []
    for method, (name, claim) in _METHODS.items():
        (filtered, raw), published = means.loc[method], published_claims().published[claim]
        parts.append(
            f"The {name} has a mean NRMSE of {filtered:.3f} with the lowpass and {raw:.3f} without "
            f"it, against a published {published:.3f}."
        )
        factors.append(np.exp(np.abs(np.log([filtered / published, raw / published]))))
    with_filter, without = np.max(factors, axis=0)
    evidence = (
        f"{' '.join(parts)} With the lowpass, our errors are within a factor of {with_filter:.2f} "
        f"of the published ones. Without it, they differ by a factor of up to {without:.2f}."
    )
    if min(with_filter, without) > _NEAR:  # neither measure is the published one
        return Finding(None, evidence)
    return Finding(bool(with_filter < without), evidence)


@finding(number=3, uses=["bench_autocorrelation.scan"])
def the_radii_were_too_narrow(results: Results) -> Finding:
    """The autocorrelation benchmark held the ESN back by searching only its nearly linear range."""
    errors = results["scan"].pivot(index="trial", columns="radius", values="nrmse_filtered")
    means = errors.mean()
    listed = ", ".join(f"{mean:.3f} at {radius:g}" for radius, mean in means.items())
    evidence = (
        "The authors searched only radii from 15 to 30. With all else as published, the ESN's mean "
        f"filtered NRMSE at each radius is {listed}."
    )
    searched = means.index.to_series().between(*_AUTHORS_RADII)
    if not means.min() < 1:
        return Finding(None, f"{evidence} No radius beats answering zero.")
    if searched.all() or not searched.any():
        return Finding(None, f"{evidence} The scan needs radii inside that range and outside it.")
    inside, outside = means[searched].idxmin(), means[~searched].idxmin()
    wins = int((errors[outside] < errors[inside]).sum())
    evidence += (
        f" A radius of {outside:g} beats {inside:g} on {wins} of {len(errors)} paired seeds."
    )
    if means[outside] >= means[inside]:
        return Finding(False, evidence)
    # Bonferroni's correction allows for having picked the best of the radii outside the range.
    chance = stats.wilcoxon(errors[outside], errors[inside], alternative="less").pvalue
    return Finding(True if chance * max((~searched).sum(), _TRIED) < 0.05 else None, evidence)
