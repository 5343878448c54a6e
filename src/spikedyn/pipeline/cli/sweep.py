"""``spikedyn sweep``: one DAG that measures a target's claims at each value of some keys."""

import json
from itertools import takewhile
from typing import Any

import yaml

from spikedyn.kit import ConfigError

_EXAMPLE = "as in `spikedyn sweep fig_6_1 delay.neurons=250,500,1000`"


def run_arguments(target: str, arguments: list[str]) -> list[str]:
    """Those of ``spikedyn run`` for the sweep. Each ``KEY=V1,V2`` comes before any option."""
    given = list(takewhile(lambda argument: not argument.startswith("-"), arguments))
    axes = dict(map(_axis, given))
    if not axes:
        raise ConfigError(f"sweep: name a key and its values, {_EXAMPLE}")
    if len(axes) < len(given):
        raise ConfigError("sweep: a key is given twice; list its values once, split by commas")
    setting = f"sweep={json.dumps({'target': target, 'axes': axes})}"
    return ["sweep", *arguments[len(given) :], "--config", setting]


def _axis(text: str) -> tuple[str, list[Any]]:
    key, _, listed = text.partition("=")
    try:
        values = yaml.safe_load(f"[{listed}]")
    except yaml.YAMLError:
        values = []
    if not key or not values:
        raise ConfigError(f"sweep: {text} should be KEY=V1,V2, {_EXAMPLE}")
    return key, values
