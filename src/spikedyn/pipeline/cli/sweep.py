"""``spikedyn sweep``: one DAG that measures a target's claims at each value of some keys."""

from itertools import takewhile
from typing import Any

from spikedyn.kit import ConfigError
from spikedyn.pipeline.config import text

_EXAMPLE = "as in `spikedyn sweep fig_6_1 delay.neurons=250,500,1000`"


def run_arguments(target: str, arguments: list[str]) -> list[str]:
    """The arguments of ``spikedyn run`` for a sweep. Each ``KEY=V1,V2`` precedes any option."""
    given = list(takewhile(lambda argument: not argument.startswith("-"), arguments))
    axes = dict(map(_axis, given))
    if not axes:
        raise ConfigError(f"sweep: name a key and its values, {_EXAMPLE}")
    if len(axes) < len(given):
        raise ConfigError("sweep: a key is given twice; list its values once, split by commas")
    setting = f"sweep={text.dump({'target': target, 'axes': axes})}"
    return ["sweep", *arguments[len(given) :], "--config", setting]


def _axis(word: str) -> tuple[str, list[Any]]:
    key, _, listed = word.partition("=")
    try:
        values = text.parse(f"[{listed}]", key)
    except ConfigError:
        values = []
    if not key or not values or not isinstance(values, list):
        raise ConfigError(f"sweep: {word} should be KEY=V1,V2, {_EXAMPLE}")
    return key, values
