"""The top-level keys of the configuration, and the values that each may take."""

import os
import re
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
    """The name of a sheet that comes with Matplotlib, or the path of any other, which is hashed."""
    if sheet in ("", "default"):
        return sheet
    from unittest.mock import patch  # both imports are slow, and most runs name no sheet

    with patch.dict(os.environ, MPLBACKEND=""):  # a notebook's backend can stop the import
        import matplotlib
    path, file = Path(sheet).expanduser(), f"stylelib/{sheet}.mplstyle"
    if not path.is_file() and Path(matplotlib.get_data_path(), file).is_file():
        return sheet
    if not path.is_file() and not (path := Path(matplotlib.get_configdir(), file)).is_file():
        raise ValueError(f"should be a style of Matplotlib's, or a file (from {Path.cwd()})")
    try:
        values = matplotlib.rc_params_from_file(
            path, fail_on_error=True, use_default_template=False
        )
    except (OSError, ValueError) as error:
        raise ValueError(f"has a line that Matplotlib cannot use ({error})") from None
    if not all(0.5 <= inches <= 100 for inches in values.get("figure.figsize", ())):
        raise ValueError("should have a figure.figsize of 0.5 to 100 inches on each side")
    return str(path)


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
