"""Faults in a user's config file that Snakemake would pass over, or report obscurely."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from spikedyn.kit import ConfigError
from spikedyn.pipeline import config


def check(path: str | Path) -> bool:
    """Whether a file sets anything. One that is not UTF-8 YAML, or repeats a key, is refused."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
        top = yaml.compose(text)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    except (UnicodeDecodeError, yaml.reader.ReaderError):
        raise ConfigError(f"{path}: not UTF-8 text; save it with that encoding") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        problem = "a tab; use spaces" if "'\\t'" in str(error.problem) else error.problem
        if "\xa0" in text:
            problem = f"{problem}; the file has a no-break space, which YAML takes for a letter"
        raise ConfigError(f"{path}, line {line}: {problem}") from None
    if top is None or top.value == "":
        return False
    if not isinstance(top, yaml.MappingNode):
        raise ConfigError(f"{path}: should hold lines such as `seed: 1`, with a colon and a space")
    _refuse_repeats(top, path, "")
    return True


def undotted(values: Mapping[Any, Any]) -> dict[Any, Any]:
    """``{a: {b: 1}}`` for ``{a.b: 1}``. Where both forms give a value, the nested one holds.

    Only the top level is read so, since a deeper key may be a number or a file's name.
    """
    found: dict[Any, Any] = {}
    for key, value in sorted(values.items(), key=lambda item: "." not in str(item[0])):
        for name in reversed(key.split(".") if isinstance(key, str) else [key]):
            value = {name: value}
        found = config.merge(found, value)
    return found


def _refuse_repeats(node: yaml.Node | None, path: str | Path, above: str) -> None:
    seen = set()
    for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
        name = f"{above}{key.value}"
        if name in seen:
            raise ConfigError(f"{path}, line {key.start_mark.line + 1}: {name} is given twice")
        seen.add(name)
        _refuse_repeats(value, path, f"{name}.")
