"""The top-level keys of the configuration, and the values that each may take."""

import re
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from spikedyn.kit import NonEmpty, Parameters, Whole
from spikedyn.pipeline import catalog

AnyCase = BeforeValidator(lambda v: v.strip().lower() if isinstance(v, str) else v)
OptionalText = Annotated[str, BeforeValidator(lambda value: "" if value == {} else value)]


def _variant(name: str) -> str:
    if not re.fullmatch(r"[\w.+-]{0,100}", name):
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
    loihi_python: OptionalText = ""
    braindrop_python: OptionalText = ""
    hyperparameters: Annotated[Literal["published", "searched"], AnyCase] = "published"
    gpu: bool = False
    mnist_dir: str = "data/mnist"
    mnist_url: str = ""
    released_dir: str = "data/released"
    released_url: str = ""
    variant: Annotated[OptionalText, AfterValidator(_variant)] = ""
    figure_style: Annotated[OptionalText, AfterValidator(_style)] = ""
    originals: Annotated[OptionalText, AfterValidator(_folder)] = ""
    methods: dict[str, Annotated[str, AfterValidator(_method)]] = Field(default_factory=dict)

    @property
    def label(self) -> str:
        """The name of the run's folders."""
        return f"{self.scale}-{self.variant}" if self.variant else self.scale


class Sweep(Parameters):
    """What ``spikedyn sweep`` asks for: the values of each dotted key."""

    target: str
    axes: Annotated[dict[str, Annotated[list[Any], NonEmpty]], NonEmpty]
