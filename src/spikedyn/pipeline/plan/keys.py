"""Cache keys: hashes of everything that a result depends on."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from spikedyn.pipeline import imports

# Import name to the distributions whose version can change a number.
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


def key(*parts: Any) -> str:
    """A short hash of JSON values."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


@cache
def version(distribution: str) -> str:
    """The installed version, or ``absent``."""
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "absent"


@cache
def versions(*modules: str) -> dict[str, str]:
    """The versions of the numerical packages that modules use, and of all that a user's do."""
    used = {name.partition(".")[0] for name in imports.closure(*modules)} | {"numpy", "scipy"}
    names = [d for name in used & set(NUMERICAL) for d in NUMERICAL[name]]
    if others := imports.libraries(*modules) - set(NUMERICAL):
        known = metadata.packages_distributions()
        names += [d for name in others for d in known.get(name, ())]
    return {name: version(name) for name in sorted(names)}


@cache
def file_digest(path: Path) -> str:
    """A hash of a file's contents."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def flatten(values: Mapping[str, Any], without: Iterable[str] = ()) -> dict[str, Any]:
    """Nested parameters under dotted names, less the named ones and all below them."""
    flat: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, Mapping):
            flat |= {f"{name}.{inner}": v for inner, v in flatten(value).items()}
        else:
            flat[name] = value
    dropped = tuple(f"{name}." for name in without)
    return {name: value for name, value in flat.items() if not f"{name}.".startswith(dropped)}


def style_digest(sheet: str) -> str:
    """A style sheet's hash, or its name if it is one of Matplotlib's."""
    return file_digest(Path(sheet)) if Path(sheet).is_file() else sheet
