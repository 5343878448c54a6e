"""Layering and validating the configuration: published values, then the scale, then the user."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import BeforeValidator, ValidationError

from spikedyn.kit import ConfigError, Impossible, Parameters, Whole
from spikedyn.pipeline import catalog
from spikedyn.utils.paths import CONFIG

P = TypeVar("P", bound=Parameters)
AnyCase = BeforeValidator(lambda v: v.strip().lower() if isinstance(v, str) else v)


class Settings(Parameters):
    """The top-level keys. An experiment parameter of the same name inherits the value."""

    scale: Annotated[Literal["smoke", "standard", "full"], AnyCase] = "standard"
    seed: Whole = 0
    engine: Annotated[Literal["compiled", "nengo"], AnyCase] = "compiled"
    hardware: Annotated[Literal["auto", "emulator", "require"], AnyCase] = "auto"
    hyperparameters: Annotated[Literal["published", "searched"], AnyCase] = "published"
    gpu: bool = False
    mnist_dir: str = "data/mnist"
    mnist_url: str = ""


@dataclass(frozen=True)
class Config:
    """The settings, each experiment's parameters by its name, and the keys that the user gave."""

    settings: Settings
    params: Mapping[str, Parameters]
    overrides: Mapping[str, Any]


def load(overrides: Mapping[str, Any]) -> Config:
    """Validate the whole configuration, or raise a `ConfigError` that names the first bad key."""
    names = catalog.experiments()
    for key in overrides:
        if key not in names and key not in Settings.model_fields:
            raise ConfigError(_unknown(str(key), [*names, *Settings.model_fields]))
    published = read(CONFIG / "config.yaml")
    top = {k: v for k, v in {**published, **overrides}.items() if k in Settings.model_fields}
    settings = _validate(Settings, top, top, ())
    base = merge(published, read(CONFIG / f"{settings.scale}.yaml"))
    params = {}
    for name in names:
        if name not in base:
            raise ConfigError(f"{name}: the experiment has no block in config/config.yaml")
        params[name] = experiment_parameters(name, settings, base[name], overrides.get(name, {}))
    values = settings.model_dump() | {name: p.model_dump(mode="json") for name, p in params.items()}
    return Config(settings, params, _select(values, overrides))


def experiment_parameters(
    name: str, settings: Settings, block: Mapping[str, Any], changes: Any
) -> Parameters:
    """An experiment's `block` with `changes`, validated, and with the settings that it inherits."""
    model = catalog.load(name, "params").Params
    known = {key: value for key, value in settings if key in model.model_fields} | dict(block)
    return _validate(model, merge(known, changes), known, (name,))


def _select(values: Any, wanted: Any) -> Any:
    """The validated form of what the user wrote, however it was spelled."""
    if isinstance(values, Mapping) and isinstance(wanted, Mapping):
        return {key: _select(values[key], wanted[key]) for key in values if key in wanted}
    return values


@cache
def read(path: Path) -> dict[str, Any]:
    """One of the project's YAML files."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_bytes(), loader) or {}


def merge(base: Any, top: Any) -> Any:
    """`top` laid over `base`, mapping by mapping."""
    if isinstance(base, Mapping) and isinstance(top, Mapping):
        return {**base, **{key: merge(base.get(key), value) for key, value in top.items()}}
    return top


def _validate(model: type[P], values: Any, known: Any, place: tuple[str, ...]) -> P:
    try:
        return model.model_validate(values)
    except ValidationError as failure:
        error = failure.errors()[0]
    path = [*place, *map(str, error["loc"])]
    cause = error.get("ctx", {}).get("error")
    if error["type"] == "extra_forbidden":
        for part in error["loc"][:-1]:
            known = known.get(part, {}) if isinstance(known, Mapping) else {}
        raise ConfigError(".".join([*path[:-1], _unknown(path[-1], list(known))]))
    if isinstance(cause, Impossible):
        raise ConfigError(f"{'.'.join([*path, cause.key])}: {cause}")
    if error["type"] == "missing":
        raise ConfigError(f"{'.'.join(path)}: needs a value")
    if error["type"] == "model_type":
        cause = "should be a mapping such as {key: value}"
    reason = str(cause or error["msg"]).removeprefix("Input ")
    raise ConfigError(f"{'.'.join(path)}: {reason}, got {error['input']!r}")


def _unknown(key: str, known: list[str]) -> str:
    close = get_close_matches(key, known, n=1)
    remedy = f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(sorted(known))}"
    return f"{key}: unknown key; {remedy}"
