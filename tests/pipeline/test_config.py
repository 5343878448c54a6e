import re

import pytest

from spikedyn.kit import ConfigError
from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.plan import Plan


def test_numbers_given_as_text_are_numbers():
    loaded = config.load({"seed": "7", "scale": "Smoke", "delay": {"tau": "1e-1", "trials": "1e1"}})
    assert (loaded.settings.seed, loaded.settings.scale) == (7, "smoke")
    assert (loaded.params["delay"].tau, loaded.params["delay"].trials) == (0.1, 10)


def test_the_user_overrides_the_scale_which_overrides_the_published_values():
    p = config.load({"scale": "smoke", "pade_error": {"points": 5}}).params["pade_error"]
    assert (p.points, p.orders, p.highest) == (5, [3, 9, 21], 15)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"scael": "smoke"}, 'scael: unknown key; did you mean "scale"?'),
        ({"scale": "huge"}, "scale: should be 'smoke', 'standard' or 'full', got 'huge'"),
        ({"seed": True}, "seed: should be a number"),
        ({"delay": 3}, "delay: should be a mapping"),
        ({"delay": {"tau": -0.1}}, "delay.tau: should be greater than 0, got -0.1"),
        ({"delay": {"tau": "nan"}}, "delay.tau: should be a finite number"),
        ({"delay": {"tau": "slow"}}, "delay.tau: should be a valid number"),
        ({"delay": {"cutoff": 600}}, "delay.cutoff: must not exceed Nyquist's 500 Hz"),
        ({"delay": {"trials": 0}}, "delay.trials: should be greater than or equal to 1"),
        ({"delay": {"trials": 2.5}}, "delay.trials: should be a valid integer"),
        ({"pade_error": {"orders": [3, 0]}}, "pade_error.orders.1: should be greater"),
    ],
)
def test_a_bad_setting_is_named(overrides, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        config.load(overrides)


@pytest.mark.parametrize("scale", ["smoke", "standard", "full"])
def test_every_scale_plans_every_figure_once(scale):
    plan = Plan(config.load({"scale": scale}))
    outputs = [path for job in plan.single_jobs for path in job.outputs]
    assert len(set(outputs)) == len(outputs)
    assert all(f"/{scale}/" in path for path in outputs)
    assert len(plan.every_figure) == len(catalog.figures())
    assert all(figure.sources for figure in plan.every_figure)
