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
        ("ideal_delay.window.cutoff", 0.1),
        ("ideal_delay.impulse.dt", 5),
        ("ideal_delay.impulse.orders", [2]),
        ("time_cells.duration", 4),
        ("time_cells.latest_peak", 0.05),
        ("time_cells.dt", 2),
        ("rolling_window.theta", 0.5),
        ("rolling_window.cutoff", 501),
    ],
)
def test_an_impossible_value_is_refused_by_name(key, value):
    for name in reversed(key.split(".")):
        value = {name: value}
    with pytest.raises(PipelineError, match=re.escape(key)):
        config.load(value)
