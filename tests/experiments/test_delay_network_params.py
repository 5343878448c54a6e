import re

import pytest

from spikedyn.kit import PipelineError
from spikedyn.pipeline import config


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("delay.tau", -0.1),
        ("delay.cutoff", 501),
        ("delay.theta", 20),
        ("delay.neurons", 5),
        ("delay.trials", 0),
        ("ideal_delay.window.cutoff", 0.05),
        ("ideal_delay.impulse.dt", 5),
        ("ideal_delay.impulse.orders", [2]),
        ("time_cells.duration", 4),
        ("time_cells.latest_peak", 0.05),
        ("time_cells.dt", 2),
        ("delay.duration", 1e9),
        ("delay.rescalings", 10**9),
        ("pade_error.points", 10**9),
        ("periodicity.signals", 10**9),
        ("deep_delay.channels.neurons", 10**6),
        ("synapse_mappings.synapses.duration", 1e9),
        ("synapse_mappings.responses.lowest", 20),
        ("time_cells.pulse_width", 1e5),
        ("rolling_window.period", 1e9),
        ("rolling_window.theta", 0.5),
        ("rolling_window.cutoff", 501),
    ],
)
def test_an_impossible_value_is_refused_by_name(key, value):
    for name in reversed(key.split(".")):
        value = {name: value}
    with pytest.raises(PipelineError, match=re.escape(key)):
        config.load(value)
