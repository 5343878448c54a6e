"""The user's settings, from config files and from the words of ``--config``.

There is one rule of precedence: the last layer that gives a key decides its value, however each
layer spells the key. The files come first, in order, and then the words, in order.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

from spikedyn.kit import ConfigError
from spikedyn.pipeline.config import text


def overrides(
    configfiles: Sequence[str | Path], config_words: Iterable[str] | None, given: Mapping[str, Any]
) -> dict[str, Any]:
    """The user's settings as one nested mapping.

    Parameters
    ----------
    configfiles
        The files of ``--configfile``, in order.
    config_words
        The ``KEY=VALUE`` words of ``--config`` as typed, or None if there is no command line.
    given
        Snakemake's ``config``. It has lost the order of the layers and the text of the values, so
        it counts only for what the files and the words do not explain.
    """
    layers = [read(path) for path in configfiles]
    if config_words is None:
        theirs = [yaml.safe_load(Path(path).read_bytes()) or {} for path in configfiles]
        layers.append(nested(_changes(reduce(merge, theirs, {}), given), "config"))
    else:
        layers += map(setting, config_words)
        known = {key for layer in layers for key in layer}
        rest = {k: v for k, v in given.items() if str(k).partition(".")[0] not in known}
        layers.append(nested(rest, "config"))
    return reduce(merge, layers, {})


def check(path: str | Path) -> bool:
    """Whether a file sets anything. A `ConfigError` says what is wrong with a faulty one."""
    return bool(read(path))


def read(path: str | Path) -> dict[str, Any]:
    """The nested values of a config file."""
    values = text.read(path)
    if "__use_yte__" in values:  # Snakemake's templates
        from yte import process_yaml

        values = process_yaml(Path(path).read_text("utf-8-sig"), require_use_yte=True)
    return nested(values, str(path))


def setting(word: str) -> dict[str, Any]:
    """The nested value of a word such as ``force.trials=2``."""
    key, _, value = (part.strip() for part in word.partition("="))
    if not re.fullmatch(r"[A-Za-z_][\w-]*(\.[^.]+)*", key):
        raise ConfigError(f"{word}: not a setting; write one as seed=1 or force.trials=2")
    if "." in key and not value:
        raise ConfigError(f"{key}: needs a value, with no space after the =")
    if not _is_yaml(value):
        return nested({key: text.Scalar(value) or {}}, word)
    try:
        return nested({key: text.parse(value, key)}, word)
    except ConfigError as error:
        problem = str(error).partition(": ")[2]
        raise ConfigError(
            f"{key}: cannot read {value!r} ({problem}); "
            "close its brackets, and quote a value that has spaces"
        ) from None


def undotted_word(word: str) -> str:
    """The same setting with no dot in its key, which Snakemake refuses: ``a={"b": 2}``."""
    ((key, value),) = setting(word).items()
    return f"{key}={text.dump(value)}" if isinstance(value, dict | list) else word.strip()


def _is_yaml(value: str) -> bool:
    """Whether a word's value has structure. A path with a ``#`` or a ``*`` in it has none."""
    return value.startswith(("{", "[", "'", '"')) or ": " in value


def nested(values: Mapping[Any, Any], source: str) -> dict[str, Any]:
    """``{a: {b: 1}}`` for ``{a.b: 1}``. One layer must not give a key in both spellings.

    Only the top level is read so, because a deeper key may be a number or a file's name.
    """
    found: dict[str, Any] = {}
    for key, value in values.items():
        for name in reversed(str(key).split(".")):
            value = {name: value}
        if twice := next(_shared(found, value), None):
            raise ConfigError(f"{source}: {'.'.join(twice)} is given twice")
        found = merge(found, value)
    return found


def merge(base: Any, top: Any) -> Any:
    """`top` laid over `base`. Mappings merge key by key, and any other value is replaced."""
    if not (isinstance(base, Mapping) and isinstance(top, Mapping)):
        return top
    merged = dict(base)
    for key, value in top.items():
        # An empty section changes nothing, not even a section that was switched off with null.
        if value != {} or text.plain(base.get(key, {})) is not None:
            merged[key] = merge(base.get(key), value)
    return merged


def _shared(first: Any, second: Any) -> Iterator[tuple[str, ...]]:
    """The keys to which both mappings give a value."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        for key in filter(first.__contains__, second):
            yield from ((key, *below) for below in _shared(first[key], second[key]))
    elif first not in ({}, None) and second not in ({}, None):
        yield ()


def _changes(before: Any, after: Any) -> Any:
    """The parts of `after` that `before` does not have."""
    if not (isinstance(before, Mapping) and isinstance(after, Mapping)):
        return after
    differing = [key for key in after if key not in before or before[key] != after[key]]
    return {key: _changes(before.get(key), after[key]) for key in differing}
