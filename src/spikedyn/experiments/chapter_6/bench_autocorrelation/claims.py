from dataclasses import replace
from typing import Any

import pandas as pd

from spikedyn.kit import (
    Measurement,
    Results,
    claim,
    estimate,
    fruitless,
    published_claims,
    ratio_of_means,
    ratio_of_medians,
    tuned,
)

_NAMES = {"sigmoid_dn": "sigmoid DN", "spiking_dn": "spiking DN", "esn": "ESN", "lsm": "LSM"}


def _accepted(name: str, value: float) -> bool:
    bounds = published_claims().loc[name]
    return not (value < bounds.accept_low or value > bounds.accept_high)


def _error(results: Results, method: str) -> Measurement:
    trials = results["trials"].groupby("method").get_group(method)
    if reason := fruitless(trials):
        return Measurement(None, reason)
    raw = trials.nrmse_unfiltered.mean()
    return tuned(
        results,
        "trials",
        estimate(trials.nrmse_filtered),
        evidence=f"Without the lowpass on output and target, the mean NRMSE is {raw:.3g}.",
        context=f"without a lowpass that the thesis omits, the {_NAMES[method]} has {raw:.2f}",
    )


@claim(uses=["bench_autocorrelation.benchmark"], control="no_recurrence")
def autocorr_sigmoid(results: Results) -> Measurement:
    return _error(results, "sigmoid_dn")


@claim(
    uses=[
        "bench_autocorrelation.benchmark",
        "bench_autocorrelation.reseeded",
        "bench_autocorrelation.other_encoders",
    ],
    control="no_recurrence",
)
def autocorr_spiking(results: Results) -> Measurement:
    """The value lies near its bound, so the root seed and the encoders are varied too."""
    measured = _error(results, "spiking_dn")
    if measured.estimate is None:
        return measured
    ours, tried, causes, condition = measured.estimate.value, [], [], ""
    if "reseeded" in results:
        means = results["reseeded"].groupby("root_seed").nrmse_filtered.mean()
        listed = ", ".join(f"{mean:.3f} under seed {seed}" for seed, mean in means.items())
        tried.append(f"With other root seeds the mean is {listed}.")
        if inside := sum(_accepted("autocorr_spiking", mean) for mean in means):
            causes.append(
                f"The root seed decides: the mean is inside the interval under {inside} of the "
                f"{len(means) + 1} that were tried."
            )
    if "other_encoders" in results:
        other = results["other_encoders"].set_index("trial").nrmse_filtered
        own = results["trials"].query("method == 'spiking_dn'").set_index("trial").nrmse_filtered
        change = estimate(other - own)
        how = "without" if results.params("trials").diagonal_radii else "with"
        tried.append(
            f"The same trials give {other.mean():.4f} {how} the state's radii in the diagonal "
            f"encoders, a change of {change.value:+.3f} (95% interval {change.low:+.3f} to "
            f"{change.high:+.3f}). The authors' program leaves the radii out."
        )
        if _accepted("autocorr_spiking", other.mean()) != _accepted("autocorr_spiking", ours):
            causes.append(f"The other scaling of the diagonal encoders gives {other.mean():.3f}.")
            condition = (
                f"the spiking DN's error of {ours:.3f} becomes {other.mean():.3f}, across the "
                "bound, under another scaling of its encoders, which the thesis leaves open"
            )
    return replace(
        measured,
        evidence=" ".join([measured.evidence, *tried]),
        cause="" if _accepted("autocorr_spiking", ours) else " ".join(causes),
        ruled_out="" if causes else " ".join(tried),
        condition=condition,
    )


@claim(uses=["bench_autocorrelation.benchmark"], control="nonlinear_esn")
def autocorr_esn(results: Results) -> Measurement:
    return _error(results, "esn")


def _multiply_adds(p: Any, order: float) -> tuple[float, float]:
    """The multiply-adds in a trial of the ESN, and in one of a DN of this order.

    The count leaves out the neurons' own functions, and finding the ESN's spectral radius.
    """
    n, fitted = p.n_neurons, p.training / p.dt
    train, test = (p.discard + p.training) / p.dt, (p.discard + p.testing) / p.dt
    gram, cholesky = n**2 / 2, n**3 / 6  # the first is for each row of activities
    esn = (train + test) * (n**2 + 2 * n) + fitted * (gram + n) + cholesky + test * n
    encode_and_decode = n * (2 * order + 1)
    dn = (train + test) * (encode_and_decode + order**2) + train * gram + 2 * cholesky
    return esn, dn


@claim(uses=["bench_autocorrelation.benchmark"], timed=True, control="unfactored")
def autocorr_time(results: Results) -> Measurement:
    """The ratio is of medians, because a job's first trial also loads the simulator."""
    methods = results["trials"].groupby("method")
    esn, dn = methods.get_group("esn"), methods.get_group("sigmoid_dn")
    times = ratio_of_medians(esn.cpu_seconds, dn.cpu_seconds)
    dear, cheap = _multiply_adds(results.params("trials"), dn["order"].iloc[0])
    clause = f"counted in multiply-adds, an ESN trial costs {dear / cheap:.1f} times a DN trial"
    agree = _accepted("autocorr_time", dear / cheap) == _accepted("autocorr_time", times.value)
    evidence = (
        f"The median CPU time is {esn.cpu_seconds.median():.2f} s for the ESN and "
        f"{dn.cpu_seconds.median():.2f} s for the DN. Both are our own implementations. A trial "
        f"needs {dear / 1e9:.1f} billion multiply-adds for the ESN and {cheap / 1e9:.1f} billion "
        "for the DN, whose two sets of decoders share one Gram matrix."
    )
    cause = f"The times depend on our implementations: {clause}, which is inside the interval."
    return tuned(
        results,
        "trials",
        times,
        cause=cause if _accepted("autocorr_time", dear / cheap) else "",
        evidence=evidence,
        **{"context" if agree else "condition": clause},
    )


@claim(
    uses=["bench_autocorrelation.search", "bench_autocorrelation.validation"],
    weak="only the full search decides it, and a control would need two more such searches",
)
def autocorr_esn_15hz(results: Results) -> Measurement:
    p = results.params("validation")
    compared = f"cutoff == {p.second_cutoff} and method in ('esn', 'sigmoid_dn')"
    if reason := fruitless(results["evaluations"].query(compared)):
        return Measurement(None, reason)
    methods = results["validation"].query(f"{compared} and source == 'searched'").groupby("method")
    esn, dn = methods.get_group("esn"), methods.get_group("sigmoid_dn")
    return Measurement(
        ratio_of_means(esn.nrmse_filtered, dn.nrmse_filtered),
        cause=_dn_gains_too(results["validation"], p),
        evidence=f"On held-out seeds, the filtered NRMSE is {esn.nrmse_filtered.mean():.3g} for "
        f"the ESN, at a radius of {esn.radius.iloc[0]:.3g}, and {dn.nrmse_filtered.mean():.3g} for "
        "the DN.",
    )


def _dn_gains_too(held_out: pd.DataFrame, p: Any) -> str:
    """Say so if the tuned DN also improves at the second cutoff."""
    rows = held_out.query("method == 'sigmoid_dn' and source == 'searched'")
    errors = rows.groupby("cutoff").nrmse_filtered.mean()
    if not errors[p.second_cutoff] < errors[p.cutoff]:
        return ""
    return (
        f"The DN gains from the lower cutoff too. After a search of {p.search.evaluations} "
        f"evaluations, its error falls from {errors[p.cutoff]:.2g} at {p.cutoff:g} Hz to "
        f"{errors[p.second_cutoff]:.2g} at {p.second_cutoff:g} Hz. The only DN error that the "
        f"thesis quotes is {published_claims().published['autocorr_sigmoid']:.3g}, at 30 Hz."
    )
