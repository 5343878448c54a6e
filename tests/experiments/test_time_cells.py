import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.time_cells import claims
from spikedyn.experiments.chapter_6.time_cells.fields import regression, time_fields
from spikedyn.experiments.chapter_6.time_cells.simulate import (
    baselines,
    heat_map,
    random_system,
    run,
)
from spikedyn.kit import Trial
from spikedyn.pipeline import config
from spikedyn.signal import hsvd
from spikedyn.synapses import PadeDelay

time = np.arange(1.0, 21)


def raster(*trains):
    return np.column_stack([np.isin(time, train) for train in trains])


def test_a_field_is_the_mean_and_deviation_of_spike_times():
    trains = [2, 3, 7], [5], [*range(1, 10), 20]
    fields = time_fields(raster(*trains), time, delay=15, share=0.9)
    np.testing.assert_allclose(fields.peak, [np.mean(train) for train in trains])
    np.testing.assert_allclose(fields.width, [np.std(train) for train in trains])


@pytest.mark.parametrize(("share", "kept"), [(0, [1, 2, 3]), (0.9, [2, 3]), (1, [3])])
def test_silent_and_late_neurons_are_not_time_cells(share, kept):
    spikes = raster([], [*range(1, 9), 16], [*range(1, 10), 16], [15])
    assert list(time_fields(spikes, time, delay=15, share=share).neuron) == kept


def test_regression_is_of_width_on_peak():
    peak = np.linspace(0, 5, 40)
    width = 0.3 + 0.4 * peak + np.random.default_rng(0).normal(0, 0.2, 40)
    line, covariance = np.polyfit(peak, width, 1, cov=True)
    assert regression(pd.DataFrame({"peak": peak, "width": width})) == pytest.approx(
        {
            "cells": 40,
            "r": np.corrcoef(peak, width)[0, 1],
            "slope": line[0],
            "intercept": line[1],
            "slope_error": covariance[0, 0] ** 0.5,
            "intercept_error": covariance[1, 1] ** 0.5,
        }
    )


def test_too_few_cells_name_the_remedy():
    with pytest.raises(ValueError, match="got 0; raise neurons"):
        regression(time_fields(raster([], [20]), time, delay=15, share=0.9))


def test_the_path_after_the_pulse_predicts_the_peaks_and_that_after_an_impulse_is_early():
    p = config.load({"time_cells": {"drawn_cells": 1000}}).params["time_cells"]
    tables = heat_map(p, Trial(0, "time_cells", {}, 0, "compiled"))
    rows, path = pd.DataFrame(tables["activity"]), tables["path"]
    peaks = rows.time[rows.groupby("cell").activity.idxmax()].to_numpy()
    rank = (np.arange(1000) + 0.5) / 1000
    lead = {n: peaks - np.interp(rank, path[n], path["time"]) for n in ("length", "pulse_length")}
    assert abs(lead["pulse_length"]).mean() < 0.1 < 0.5 < lead["length"].mean()


@pytest.mark.parametrize("seed", range(3))
def test_the_random_system_is_stable_and_has_the_delays_speed_and_gain(seed):
    delay = PadeDelay(4.784, 6)
    system = random_system(delay, seed)
    assert system.is_stable
    assert system != delay
    assert abs(system.poles).mean() == pytest.approx(abs(delay.poles).mean())
    assert hsvd(system)[0] == pytest.approx(hsvd(delay)[0])


@pytest.mark.parametrize("order", [6, 30])  # at 30, most of a random system's states do nothing
def test_the_baselines_are_reported_beside_the_delay_network(order):
    p = config.load({"time_cells": {"order": order, "neurons": 120}}).params["time_cells"]
    trial = Trial(0, "time_cells", {}, 0, "compiled")
    others = pd.DataFrame(baselines(p, trial)["baselines"]).assign(trial=0)

    class Stored(dict):
        def params(self, table):
            return p

    results = Stored(trials=pd.DataFrame([run(p, trial)["trials"]]).assign(trial=0))
    assert claims.time_cells_r(results).trivial == {}
    measured = claims.time_cells_r(Stored(results, baselines=others))
    assert list(measured.trivial.values()) == list(others.r)
    assert measured.estimate.value not in measured.trivial.values()
