"""The state of a training run after an epoch, as a file of plain arrays."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.utils.files import arrays, recall, sealed

FORMAT = 1


def _branches(tree: Any) -> list[tuple[Any, Any]] | None:
    if isinstance(tree, Mapping):
        return sorted(tree.items())
    if isinstance(tree, list | tuple):
        return list(zip(getattr(tree, "_fields", range(len(tree))), tree, strict=True))
    return None


def leaves(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """The arrays within nested dicts, lists and tuples, with names such as ``weights/0/bias``."""
    if (branches := _branches(tree)) is None:
        yield path[1:], tree
    for key, branch in branches or ():
        yield from leaves(branch, f"{path}/{key}")


def rebuilt(like: Any, leaf: Callable[[str], Any], path: str = "") -> Any:
    """A tree like this one, with ``leaf(name)`` for each of its `leaves`."""
    if (branches := _branches(like)) is None:
        return leaf(path[1:])
    new = {key: rebuilt(branch, leaf, f"{path}/{key}") for key, branch in branches}
    if isinstance(like, Mapping):
        return new
    return type(like)(**new) if hasattr(like, "_fields") else list(new.values())


def digest(tree: Any) -> str:
    """A hash of the shapes and values of a tree's arrays."""
    total = hashlib.sha256()
    for array in (np.ascontiguousarray(leaf) for _, leaf in leaves(tree)):
        total.update(f"{array.dtype}{array.shape}".encode())
        total.update(array.data)
    return total.hexdigest()[:16]


def _differ(saved: Any, current: str) -> bool:
    """Compare two descriptions of a run. Naming the default `method` changes nothing."""
    return len({str(s).replace("method='euler'", "method=None") for s in (saved, current)}) > 1


class Checkpoints:
    """A folder of ``epoch_N.npz`` files that belong to one run.

    A call to `fit` replaces only the files that it wrote itself, so asking for fewer epochs than
    have been trained loses nothing. A damaged file is named in a warning, and its epochs are
    trained again.

    Parameters
    ----------
    folder
        Made when first written to.
    identity
        Everything but the number of epochs that determines the run, by name.
    """

    def __init__(self, folder: str | Path, identity: Mapping[str, Any]) -> None:
        self.folder = Path(folder)
        if self.folder.is_file():
            raise ValidationError(f"must be a folder, but {folder} is a file", "checkpoint")
        self.identity = {name: str(value) for name, value in identity.items()}
        self.latest: Path | None = None
        self._written: Path | None = None

    def restore(self, fresh: Any, epochs: int) -> Any:
        """The latest saved state up to `epochs`, in the structure of `fresh`, or else `fresh`."""
        matches = (re.fullmatch(r"epoch_(\d+)\.npz", path.name) for path in self.folder.glob("*"))
        saved = {int(match[1]): self.folder / match[0] for match in matches if match}
        # Files of later epochs are tried last. They cannot be used, but they identify the run.
        for epoch in sorted(saved, key=lambda epoch: (epoch > epochs, -epoch)):
            state = self._read(saved[epoch], fresh)
            if state is not None and epoch > epochs:
                break
            if state is not None:
                self.latest = saved[epoch]
                return state
        return fresh

    def save(self, state: Any, epoch: int) -> None:
        """Write the state after `epoch`, then drop the one that it supersedes."""
        path = self.folder / f"epoch_{epoch}.npz"
        about: dict[str, Any] = {f"run/{name}": value for name, value in self.identity.items()}
        with sealed(path) as file:
            np.savez(file, format=FORMAT, **about, **dict(leaves(state)))
        if self._written:
            self._written.unlink(missing_ok=True)
        self.latest = self._written = path

    def _read(self, path: Path, like: Any) -> Any:
        """The state in a file, or None if it is damaged. A sound file of another run is refused."""
        saved = recall(path, arrays)
        if saved is None:
            return None
        try:
            if saved["format"] > FORMAT:
                problem = f"has format {saved['format']}, newer than {FORMAT}; upgrade spikedyn"
            elif changed := [k for k, v in self.identity.items() if _differ(saved[f"run/{k}"], v)]:
                problem = f"is of a run with other {', '.join(changed)}; use another folder"
            else:
                return rebuilt(like, saved.__getitem__)
        except KeyError as error:
            problem = f"is not a checkpoint, as it lacks {error}; move it, or use another folder"
        raise ValidationError(f"{path} {problem}", "checkpoint")
