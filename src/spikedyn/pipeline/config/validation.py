"""From merged values to a validated model, or to one line that names the key at fault."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import ValidationError

from spikedyn.kit import ConfigError, Impossible, Parameters
from spikedyn.pipeline.config import text

P = TypeVar("P", bound=Parameters)
_WANTS_TEXT = "string_type", "path_type", "literal_error", "enum"
_WANTS_MAPPING = "model_type", "dict_type"


def validate(model: type[P], values: Any, known: Any, place: tuple[str, ...]) -> P:
    """The `model` for `values`, whose keys lie below `place`. `known` has the published values."""
    attempt = text.plain(values)
    try:
        return model.model_validate(attempt)
    except ValidationError as failure:
        for error in failure.errors():
            _reread(attempt, values, known, error)
    try:
        return model.model_validate(attempt)
    except ValidationError as failure:
        raise ConfigError(_explain(failure.errors()[0], known, place)) from None


def _reread(attempt: Any, typed: Any, known: Any, error: Any) -> None:
    """Change `attempt` where `error` shows that a value was read as the wrong kind."""
    parent, key = None, None
    for part in error["loc"]:  # which also names the members of a union
        if part in (range(len(attempt)) if isinstance(attempt, list) else _keys(attempt)):
            parent, key = attempt, part
            attempt, typed = attempt[part], typed[part]
            known = known[part] if part in _keys(known) else None
    if parent is None:
        return
    if error["type"] in _WANTS_TEXT and (isinstance(typed, text.Scalar) or type(typed) is int):
        parent[key] = str(typed)
    elif attempt is None and typed is None and error["type"] in (*_WANTS_MAPPING, "string_type"):
        # Snakemake has read the file for us, and gives None for a key with nothing after it.
        parent[key] = text.plain(known) if isinstance(known, Mapping) else {}


def _keys(values: Any) -> Sequence[Any]:
    return list(values) if isinstance(values, Mapping) else []


def _explain(error: Any, known: Any, place: tuple[str, ...]) -> str:
    path = [*place, *map(str, error["loc"])]
    cause = error.get("ctx", {}).get("error")
    if error["type"] == "extra_forbidden":
        for part in error["loc"][:-1]:
            known = known[part] if part in _keys(known) else {}
        return ".".join([*path[:-1], unknown(path[-1], _keys(known))])
    if isinstance(cause, Impossible):
        return f"{'.'.join([*path, cause.key])}: {cause}"
    if error["type"] == "missing" or error["input"] == {}:
        return f"{'.'.join(path)}: needs a value"
    if error["type"] == "model_type":
        cause = "should be a mapping such as {key: value}"
    if error["type"] == "string_type":
        cause = "should be text, so put it in quotes"
    reason = str(cause or error["msg"]).removeprefix("Input ")
    return f"{'.'.join(path)}: {reason}, got {error['input']!r}"


def unknown(key: str, known: Sequence[str]) -> str:
    """The message for a key that is not among the `known` ones."""
    if "." in key and key.partition(".")[0] in known:
        return f"{key}: a key with dots must start at the top level; write it in full, or nest it"
    close = get_close_matches(key, known, n=1)
    remedy = f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(sorted(known))}"
    return f"{key}: unknown key; {remedy}"
