"""Cache keys: hashes of everything that a result depends on."""

import hashlib
import json
import os
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from spikedyn.pipeline import imports
from spikedyn.pipeline.fingerprints import file_digest, version
from spikedyn.pipeline.jobs.environment import IN_KEY

# The distributions whose version can change a number, by the name that is imported.
NUMERICAL = {
    "hyperopt": ["hyperopt"],
    "jax": ["jax", "jaxlib"],
    "nengo": ["nengo"],
    "nengo_loihi": ["nengo-loihi"],
    "numba": ["numba"],
    "numpy": ["numpy"],
    "optax": ["optax"],
    "scipy": ["scipy"],
    "sklearn": ["scikit-learn"],
}
NUMBA_SETTINGS = Path(".numba_config.yaml")


def key(*parts: Any) -> str:
    """A short hash of JSON values."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


@cache
def versions(*modules: str) -> dict[str, str]:
    """The versions of the numerical packages that `modules` import.

    For a user's own module, every installed package that it imports counts as numerical.
    """
    used = {name.partition(".")[0] for name in imports.closure(*modules)} | {"numpy", "scipy"}
    names = [d for name in used & set(NUMERICAL) for d in NUMERICAL[name]]
    if others := imports.libraries(*modules) - set(NUMERICAL):
        known = metadata.packages_distributions()
        names += [d for name in others for d in known.get(name, ())]
    return {name: version(name) for name in sorted(names)}


def surroundings(packages: Collection[str]) -> dict[str, str]:
    """The settings of these packages that jobs take from the user's shell and working folder."""
    names = [name for package in packages for name in IN_KEY.get(package, ())]
    found = {name: os.environ[name] for name in names if os.environ.get(name)}
    if "numba" in packages and NUMBA_SETTINGS.is_file():
        found[NUMBA_SETTINGS.name] = file_digest(NUMBA_SETTINGS)
    return found


def flatten(values: Mapping[str, Any], without: Iterable[str] = ()) -> dict[str, Any]:
    """Nested parameters under dotted names. Those in `without` are left out, with their parts."""
    flat: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, Mapping):
            flat |= {f"{name}.{inner}": v for inner, v in flatten(value).items()}
        else:
            flat[name] = value
    dropped = tuple(f"{name}." for name in without)
    return {name: value for name, value in flat.items() if not f"{name}.".startswith(dropped)}


def style_digest(sheet: str) -> str:
    """A hash of a style sheet. A named style counts by its values, which a user can redefine."""
    if Path(sheet).is_file():
        return file_digest(sheet)
    if sheet in ("", "default"):
        return sheet
    return key(sheet, str(import_module("matplotlib.style").library.get(sheet)))
