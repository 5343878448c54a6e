"""Layering the configuration: the published values, then the scale's, then the user's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, reduce
from pathlib import Path
from typing import Any

from spikedyn.kit import ConfigError, Parameters
from spikedyn.pipeline import catalog, user_experiments
from spikedyn.pipeline.config import text, userfiles
from spikedyn.pipeline.config.settings import Settings, Sweep
from spikedyn.pipeline.config.userfiles import merge
from spikedyn.pipeline.config.validation import unknown, validate
from spikedyn.utils.paths import CONFIG

as_typed = cache(userfiles.read)
"""A config file's values, each with the text that was typed."""


@dataclass(frozen=True)
class Config:
    """The whole configuration, validated.

    Attributes
    ----------
    params
        Each experiment's parameters, by its name.
    overrides
        The keys that the user gave, with their validated values.
    broken
        The error of each of the user's experiments that cannot be loaded. `params` lacks these.
    """

    settings: Settings
    params: Mapping[str, Parameters]
    overrides: Mapping[str, Any]
    sweep: Sweep | None = None
    broken: Mapping[str, str] = field(default_factory=dict)


def load(overrides: Mapping[str, Any]) -> Config:
    """Validate the whole configuration, or raise a `ConfigError` that names the first bad key."""
    names, overrides = catalog.experiments(), dict(overrides)
    sweep = _sweep(overrides.pop("sweep")) if "sweep" in overrides else None
    for key in overrides:
        if key not in (*names, *Settings.model_fields, *catalog.broken()):
            raise ConfigError(unknown(str(key), [*names, *Settings.model_fields]))
    merged = merge(as_typed(CONFIG / "config.yaml"), overrides)
    top = {key: value for key, value in merged.items() if key in Settings.model_fields}
    settings = validate(Settings, top, top, ())
    params: dict[str, Parameters] = {}
    broken = dict(catalog.broken())
    begun: set[str] = set()

    def add(name: str, changes: Any) -> None:
        """Validate an experiment, after those whose blocks it inherits through a field's name."""
        for lender in lenders(name):
            settle(lender)
        lent = {k: params[k].model_dump(mode="json") for k in lenders(name) if k in params}
        own = block(name, settings.scale)
        params[name] = experiment_parameters(name, settings, lent | own, changes)

    def settle(name: str) -> None:
        """Add an experiment, or put it aside if it is the user's and the fault is its own."""
        if name in begun:
            return
        begun.add(name)
        try:
            add(name, overrides.get(name))
        except (Exception, SystemExit):
            if catalog.is_built_in(name):
                raise
            try:
                add(name, {})
            except (Exception, SystemExit) as error:
                broken[name] = user_experiments.describe(name, error)
            else:
                raise  # the fault is in the overrides

    for name in names:
        settle(name)
    values = settings.model_dump() | {name: p.model_dump(mode="json") for name, p in params.items()}
    return Config(settings, params, _select(values, overrides), sweep, broken)


@cache
def lenders(name: str) -> list[str]:
    """The experiments whose blocks this one inherits, by having a field named after them.

    A field that has a value of its own inherits nothing, and ours inherit nothing from a user's.
    """
    names = catalog.experiments()
    if catalog.is_built_in(name):
        names = list(filter(catalog.is_built_in, names))
    own = block(name, "standard")
    return [field for field in _model(name).model_fields if field in names and field not in own]


def block(name: str, scale: str) -> dict[str, Any]:
    """An experiment's values at a scale: from config/, or from files like those in its folder."""
    files, own = ("config.yaml", f"{scale}.yaml"), catalog.folder(name)
    found = []
    for file in files:
        found += [as_typed(CONFIG / file)[name]] if name in as_typed(CONFIG / file) else []
        found += [as_typed(own / file)] if (own / file).exists() else []
    if not found:
        raise ConfigError(f"{name}: no block in config/config.yaml, and no {own / files[0]}")
    return reduce(merge, found)


def experiment_parameters(
    name: str, settings: Settings, block: Mapping[str, Any], changes: Any
) -> Parameters:
    """An experiment's `block` with `changes`, validated, and with the settings that it inherits."""
    model = _model(name)
    known = {key: value for key, value in settings if key in model.model_fields} | dict(block)
    return validate(model, known if changes is None else merge(known, changes), known, (name,))


def read(path: Path) -> dict[str, Any]:
    """A config file's values, with numbers as numbers."""
    return text.plain(as_typed(path))


def _model(name: str) -> Any:
    return catalog.load(name, "params").Params


def _sweep(values: Any) -> Sweep:
    """The sweep, with its values as typed, because only their parameters can say what they are."""
    return validate(Sweep, values, {}, ("sweep",)).model_copy(update={"axes": values["axes"]})


def _select(values: Any, wanted: Any) -> Any:
    """The validated form of what the user wrote, however it was spelled."""
    if isinstance(values, Mapping) and isinstance(wanted, Mapping):
        found = {key: _select(values[key], wanted[key]) for key in values if key in wanted}
        return {key: value for key, value in found.items() if value != {}}
    return {} if wanted is None and isinstance(values, Mapping) else values
