"""MkDocs hooks: the README as the first page, and an API page for each public module."""

import inspect
import re
from importlib import import_module
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

MODULES = [
    "signal",
    "synapses",
    "networks",
    "neurons",
    "solvers",
    "stats",
    "engine",
    "engine.running",
    "hardware.backends",
    "deep",
    "temporal",
    "methods",
    "datasets.mackey_glass",
    "datasets.mnist",
    "datasets.narma",
    "datasets.released",
    "kit",
]


def _reference(name: str) -> str:
    """A section for each function and class that the module exports."""
    module = import_module(f"spikedyn.{name}")
    own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
    members = [getattr(module, key) for key in getattr(module, "__all__", own) if key[0] != "_"]
    paths = [
        f"{member.__module__}.{member.__name__}"
        for member in members
        if (inspect.isclass(member) or inspect.isfunction(member))
        and member.__module__.startswith("spikedyn.")
    ]
    sections = (f"::: {path}" for path in dict.fromkeys(paths))
    return "\n\n".join([f"# spikedyn.{name}", module.__doc__ or "", *sections])


def on_config(config: Any) -> None:
    config.nav.append({"API": [f"API/{name}.md" for name in MODULES]})


def on_files(files: Files, config: Any) -> Files:
    readme = Path("README.md").read_text(encoding="utf-8")
    # Its links are relative to the project's root, and the site's root is docs/.
    readme = re.sub(r"\]\((?!docs/|http|#)", "](../", readme).replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=readme))
    for name in MODULES:
        files.append(File.generated(config, f"API/{name}.md", content=_reference(name)))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """A link out of docs/ becomes plain text, if its file exists: the site has no such page."""
    docs = Path("docs").resolve()

    def unlink(link: re.Match[str]) -> str:
        target = ((docs / page.file.src_uri).parent / link[2]).resolve()
        return link[1] if target.exists() and not target.is_relative_to(docs) else link[0]

    return re.sub(r"\[([^\]]+)\]\((\.\./[^)#]+)[^)]*\)", unlink, markdown)
