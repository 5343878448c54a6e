from types import SimpleNamespace

import mpmath
import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.synapse_mappings import claims, findings
from spikedyn.experiments.chapter_6.synapse_mappings.simulate import responses
from spikedyn.pipeline import config


class Stored(dict):
    def params(self, table):
        return SimpleNamespace(synapses=SimpleNamespace(rms=0.28, louder_rms=0.5))


def errors(order, mapping, lowest, highest, points):
    settings = {"orders": [order], "lowest": lowest, "highest": [highest, 4], "points": points}
    p = config.load({"synapse_mappings": {"responses": settings}}).params["synapse_mappings"]
    rows = responses(p, None)["order_errors"].query("mapping == @mapping")
    return rows.frequency_times_theta.to_numpy(), rows.error.to_numpy()


def extension_error(order, frequencies, rounded):
    """Figure 6.20's extension in 150 digits, from Eq. 5.12's terms as they are or as doubles."""
    with mpmath.workdps(150):
        e = mpmath.e
        series = [
            e**10 * 10 * mpmath.mpf(i + 10) ** (i - 1) * (-e) ** i / mpmath.fac(i)
            for i in range(2 * order)
        ]
        series = [mpmath.mpf(float(c)) for c in series] if rounded else series
        num, den = mpmath.pade(series, order - 1, order)

        def error(s):
            y = (s / 10 + 1) * mpmath.exp(s / 10)
            top, bottom = (sum(c * y**i for i, c in enumerate(part)) for part in (num, den))
            return float(abs(top / bottom - mpmath.exp(-s)))

        return np.array([error(2j * mpmath.pi * f) for f in frequencies])


def test_the_extensions_peak_is_real_and_rounding_to_doubles_hides_it():
    frequencies, ours = errors(18, "extension", 3.025, 3.725, 71)
    exact = extension_error(18, frequencies, rounded=False)
    np.testing.assert_allclose(ours, exact, rtol=1e-6)
    assert exact.max() == pytest.approx(18.1, abs=0.1)
    assert 1.2 < extension_error(18, frequencies, rounded=True).max() < 1.4


@pytest.mark.parametrize("order", [26, 27])
def test_principle_3s_worst_error_is_not_rounding(order):
    frequencies, ours = errors(order, "principle_3", 3.4, 3.7, 16)
    with mpmath.workdps(80):
        for f, error in zip(frequencies, ours, strict=True):
            s = 2j * mpmath.pi * f
            z, n = 10 * ((s / 10 + 1) * mpmath.exp(s / 10) - 1), 2 * order - 1
            pade = mpmath.hyp1f1(1 - order, -n, -z) / mpmath.hyp1f1(-order, -n, z)
            assert error == pytest.approx(float(abs(pade - mpmath.exp(-s))), rel=1e-10)


def test_bandwidth_is_where_the_error_first_reaches_five_percent():
    f = np.linspace(0, 4, 9)
    curves = {"lowpass": 0.05 * np.minimum(f, 3.5 - f) / 1.2, "delayed_lowpass": 0.05 * f / 2.1}
    rows = pd.concat(
        pd.DataFrame({"synapse": name, "frequency_times_theta": f, "error": error})
        for name, error in curves.items()
    )
    measured = claims.synapse_delay_bandwidth(Stored(synapse_errors=rows))
    assert measured.estimate.value == pytest.approx(2.1 / 1.2)
    short = Stored(synapse_errors=rows.query("frequency_times_theta < 2"))
    assert claims.synapse_delay_bandwidth(short).estimate is None


NEAR, FAR = [0.7, 0.2, 0.54], [0.45, 0.2, 0.37]


@pytest.mark.parametrize(
    ("quiet", "loud", "holds"),
    [(NEAR, FAR, True), (NEAR, NEAR, False), (FAR, FAR, None), (FAR, NEAR, False)],
)
def test_finding_4_needs_the_quiet_input_alone_to_match(quiet, loud, holds):
    names = ["lowpass", "delayed_lowpass", "double_exp"]
    quiet, loud = (pd.DataFrame({"synapse": names, "nrmse": v}) for v in (quiet, loud))
    assert findings.quiet_input(Stored(synapses=quiet, louder=loud)).holds is holds


@pytest.mark.parametrize(("mean", "holds"), [(1.45, True), (1.62, False), (0.4, None)])
def test_finding_5_needs_reruns_near_the_text_and_below_the_figure(mean, holds):
    nrmse = mean + np.linspace(-0.1, 0.1, 9)
    trials = pd.DataFrame({"dt": 0.001, "mapping": "principle_3", "nrmse": nrmse})
    assert findings.text_and_figure_disagree(Stored(time_steps=trials)).holds is holds


@pytest.mark.parametrize(
    ("quiet", "loud", "condition"),
    [
        (NEAR, FAR, "at an input RMS of 0.28 (0.70), but not at 0.5 (0.45)"),
        (FAR, NEAR, "at an input RMS of 0.5 (0.70), but not at 0.28 (0.45)"),
        (NEAR, NEAR, ""),
        (FAR, FAR, ""),
    ],
)
def test_a_condition_is_given_only_if_the_inputs_rms_decides_the_verdict(quiet, loud, condition):
    names = ["lowpass", "delayed_lowpass", "double_exp"]
    quiet, loud = (pd.DataFrame({"trial": 0, "synapse": names, "nrmse": v}) for v in (quiet, loud))
    results = Stored(synapses=quiet, louder=loud)
    assert claims.synapse_lowpass(results).condition.partition("0.70 ")[2] == condition
    assert not claims.synapse_delayed(results).condition
