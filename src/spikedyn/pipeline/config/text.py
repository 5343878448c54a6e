"""Reading YAML as people type it.

YAML 1.1 takes ``0500`` for 320, ``1:30`` for 90, ``no`` for false and ``1.10`` for 1.1, whatever
the key. Here each value keeps its text until the type of its parameter is known.
"""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from spikedyn.kit import ConfigError

_MOST_VALUES, _MOST_LEVELS = 100_000, 50
_DIGITS = r"[0-9][0-9_]{0,100}"
_WORDS = {"true": True, "false": False, "null": None, "~": None}
_TAGS = {f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "seq", "map")}


class Scalar(str):
    """A value that was typed without quotes. It is text only if its parameter takes text."""

    @property
    def value(self) -> Any:
        """The decimal number, truth value or null that the text spells, or else the text."""
        if re.fullmatch(rf"[-+]?{_DIGITS}", self):
            return int(self.replace("_", ""))
        if re.fullmatch(rf"[-+]?({_DIGITS}\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", self):
            return float(self.replace("_", ""))
        if re.fullmatch(r"[-+]?\.(inf|nan)", self.lower()):
            return float(self.replace(".", ""))
        return _WORDS.get(self.lower(), str(self))


def plain(values: Any) -> Any:
    """A copy of `values` in which each `Scalar` is replaced by its value."""
    if isinstance(values, Mapping):
        return {key: plain(value) for key, value in values.items()}
    if isinstance(values, list):
        return [plain(value) for value in values]
    return values.value if isinstance(values, Scalar) else values


def read(path: str | Path) -> dict[str, Any]:
    """The mapping in a UTF-8 YAML file, as `parse` gives it."""
    try:
        values = parse(Path(path).read_text(encoding="utf-8-sig"), str(path))
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise ConfigError(f"{path}: not UTF-8 text; save it with that encoding") from None
    if not isinstance(values, dict):
        raise ConfigError(f"{path}: should hold lines such as `seed: 1`, with a colon and a space")
    return values


def parse(text: str, source: str) -> Any:
    """The mappings, lists, quoted strings and `Scalar` values of a YAML text from `source`.

    A key with nothing after it gets an empty mapping, like a section that is commented out.
    """
    try:
        top = yaml.compose(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except (yaml.reader.ReaderError, UnicodeError):
        raise ConfigError(f"{source}: not UTF-8 text; save it with that encoding") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        problem = error.problem
        if re.match(r" *\t", "".join(text.splitlines()[line : line + 1])):
            problem = "a tab; use spaces"
        if "\xa0" in text:
            problem = f"{problem}; the file has a no-break space, which YAML takes for a letter"
        raise ConfigError(f"{source}, line {line + 1}: {problem}") from None
    return {} if top is None else _build(top, source, (), count())


def dump(values: Any) -> str:
    """One line of YAML that `parse` reads as `values`."""
    if isinstance(values, Mapping):
        return "{" + ", ".join(f"{dump(str(k))}: {dump(v)}" for k, v in values.items()) + "}"
    if isinstance(values, list | tuple):
        return "[" + ", ".join(map(dump, values)) + "]"
    if isinstance(values, Scalar) and not isinstance(values.value, str):
        return str(values)
    return json.dumps(values, ensure_ascii=False, default=str)


def _build(node: yaml.Node, source: str, above: tuple[str, ...], built: Iterator[int]) -> Any:
    """The value of a node whose keys are `above`. `built` counts values, with aliases expanded."""
    place = f"{source}, line {node.start_mark.line + 1}"
    if len(above) > _MOST_LEVELS:
        raise ConfigError(f"{place}: an alias contains itself, or the nesting is too deep")
    if next(built) > _MOST_VALUES:
        raise ConfigError(f"{source}: has over {_MOST_VALUES:,} values once its aliases expand")
    if node.tag not in _TAGS:
        raise ConfigError(f"{place}: the tag {node.tag} is not understood; write the value itself")
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else Scalar(node.value) or {}
    if isinstance(node, yaml.SequenceNode):
        return [_build(item, source, (*above, str(i)), built) for i, item in enumerate(node.value)]
    found: dict[str, Any] = {}
    for key, value in node.value:
        place = f"{source}, line {key.start_mark.line + 1}"
        if not isinstance(key, yaml.ScalarNode):
            raise ConfigError(f"{place}: a key should be a name; quote a value that has braces")
        if key.value in found:
            raise ConfigError(f"{place}: {'.'.join([*above, key.value])} is given twice")
        found[key.value] = _build(value, source, (*above, key.value), built)
    inherited = found.pop("<<", [])
    for mapping in inherited if isinstance(inherited, list) else [inherited]:
        if not isinstance(mapping, dict):
            raise ConfigError(f"{place}: << should be followed by the alias of a mapping")
        found = mapping | found
    return found
