"""Layering and validating the configuration: published values, then the scale, then the user."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, reduce
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import AfterValidator, BeforeValidator, Field, ValidationError

from spikedyn.kit import ConfigError, Impossible, NonEmpty, Parameters, Whole
from spikedyn.pipeline import catalog
from spikedyn.pipeline.config import userfiles
from spikedyn.utils.paths import CONFIG

P = TypeVar("P", bound=Parameters)
AnyCase = BeforeValidator(lambda v: v.strip().lower() if isinstance(v, str) else v)


def _variant(value: Any) -> Any:
    name = str(value) if isinstance(value, int | float) else "" if value is None else value
    if isinstance(name, str) and not re.fullmatch(r"[\w.+-]{0,100}", name):
        raise ValueError("names a folder, so should have only letters, digits and _ . + -")
    return name


def _folder(name: str) -> str:
    if name and not Path(name).expanduser().is_dir():
        raise ValueError(f"should be a folder (from {Path.cwd()})")
    return name and str(Path(name).expanduser())


def _style(sheet: str) -> str:
    if Path(sheet).expanduser().is_file():
        return str(Path(sheet).expanduser())
    if sheet and sheet not in ["default", *import_module("matplotlib.style").available]:
        raise ValueError(f"should be a style of Matplotlib's, or a file (from {Path.cwd()})")
    return sheet


def _method(path: str) -> str:
    if not (found := re.fullmatch(r"((\w+)(?:\.\w+)*):\w+", path)):
        raise ValueError("should be module:Class, such as my_esn:ESN for a class in my_esn.py")
    folders = " or ".join(map(str, catalog.user_folders()))
    if not find_spec(found[2]):
        raise ValueError(f"names no module that is installed or in {folders}")
    return path


class Settings(Parameters):
    """The top-level keys. An experiment parameter of the same name inherits the value."""

    scale: Annotated[Literal["smoke", "standard", "full"], AnyCase] = "standard"
    seed: Whole = 0
    engine: Annotated[Literal["compiled", "nengo"], AnyCase] = "compiled"
    hardware: Annotated[Literal["auto", "emulator", "require"], AnyCase] = "auto"
    loihi_python: str = ""
    braindrop_python: str = ""
    hyperparameters: Annotated[Literal["published", "searched"], AnyCase] = "published"
    gpu: bool = False
    mnist_dir: str = "data/mnist"
    mnist_url: str = ""
    released_dir: str = "data/released"
    released_url: str = ""
    variant: Annotated[str, BeforeValidator(_variant)] = ""
    figure_style: Annotated[str, AfterValidator(_style)] = ""
    originals: Annotated[str, AfterValidator(_folder)] = ""
    methods: dict[str, Annotated[str, AfterValidator(_method)]] = Field(default_factory=dict)

    @property
    def label(self) -> str:
        """The name of the run's folders."""
        return f"{self.scale}-{self.variant}" if self.variant else self.scale


class Sweep(Parameters):
    """What ``spikedyn sweep`` asks for: the values of each dotted key."""

    target: str
    axes: Annotated[dict[str, Annotated[list[Any], NonEmpty]], NonEmpty]


@dataclass(frozen=True)
class Config:
    """The settings, each experiment's parameters by its name, and the keys that the user gave."""

    settings: Settings
    params: Mapping[str, Parameters]
    overrides: Mapping[str, Any]
    sweep: Sweep | None = None


def load(overrides: Mapping[str, Any]) -> Config:
    """Validate the whole configuration, or raise a `ConfigError` that names the first bad key."""
    names, overrides = catalog.experiments(), dict(overrides)
    sweep = (
        _validate(Sweep, overrides.pop("sweep"), {}, ("sweep",)) if "sweep" in overrides else None
    )
    for key in overrides:
        if key not in names and key not in Settings.model_fields:
            raise ConfigError(_unknown(str(key), [*names, *Settings.model_fields]))
    published = read(CONFIG / "config.yaml")
    top = {k: v for k, v in {**published, **overrides}.items() if k in Settings.model_fields}
    settings = _validate(Settings, top, top, ())
    params: dict[str, Parameters] = {}
    # A field that is named after another experiment inherits its block, so those come last.
    lenders = {
        name: [
            k
            for k in _model(name).model_fields
            if k in names and k not in block(name, settings.scale)
        ]
        for name in names
    }
    for name in sorted(names, key=lambda name: bool(lenders[name])):
        values = {k: params[k].model_dump(mode="json") for k in lenders[name] if k in params}
        values |= block(name, settings.scale)
        params[name] = experiment_parameters(name, settings, values, overrides.get(name, {}))
    values = settings.model_dump() | {name: p.model_dump(mode="json") for name, p in params.items()}
    return Config(settings, params, _select(values, overrides), sweep)


def block(name: str, scale: str) -> dict[str, Any]:
    """An experiment's values at a scale: from config/, or from files like those in its folder."""
    files, own = ("config.yaml", f"{scale}.yaml"), catalog.folder(name)
    found = []
    for file in files:
        found += [read(CONFIG / file)[name]] if name in read(CONFIG / file) else []
        found += [read(own / file)] if (own / file).exists() else []
    if not found:
        raise ConfigError(f"{name}: no block in config/config.yaml, and no {own / files[0]}")
    return reduce(merge, found)


def experiment_parameters(
    name: str, settings: Settings, block: Mapping[str, Any], changes: Any
) -> Parameters:
    """An experiment's `block` with `changes`, validated, and with the settings that it inherits."""
    model = _model(name)
    known = {key: value for key, value in settings if key in model.model_fields} | dict(block)
    return _validate(model, merge(known, changes), known, (name,))


def _model(name: str) -> Any:
    return catalog.load(name, "params").Params


def _select(values: Any, wanted: Any) -> Any:
    """The validated form of what the user wrote, however it was spelled."""
    if isinstance(values, Mapping) and isinstance(wanted, Mapping):
        return {key: _select(values[key], wanted[key]) for key in values if key in wanted}
    return values


@cache
def read(path: Path) -> dict[str, Any]:
    """A YAML file of values."""
    try:
        values = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)) or {}
    except yaml.YAMLError:
        userfiles.check(path)  # which says it better
        raise
    if not isinstance(values, dict):
        raise ConfigError(f"{path}: should hold lines such as `key: value`")
    return values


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
