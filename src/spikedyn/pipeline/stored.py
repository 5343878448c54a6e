"""Reading the results that lie in a folder, whichever run left them."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline import store
from spikedyn.pipeline.errors import MissingError


def tables(scale: str, directory: str | Path = ".") -> dict[str, tuple[str, str]]:
    """Every stored table of a scale, in the form that `Results` takes."""
    paths = sorted(Path(directory, "results", scale).glob("*/*.parquet"))
    return {f"{path.parent.name}/{path.stem}": (str(path), "") for path in paths}


def load(
    experiment: str,
    table: str | None = None,
    *,
    scale: str = "standard",
    directory: str | Path = ".",
) -> pd.DataFrame:
    """A stored result, with its provenance in ``attrs``.

    Parameters
    ----------
    experiment : str
        The experiment's name, or ``claims`` or ``findings``.
    table : str, optional
        By default ``trials``, or the only one.
    scale : {'standard', 'smoke', 'full'}, optional
    directory : path, optional
        Where the pipeline ran.
    """
    folder = Path(directory, "results", scale)
    path = folder / f"{experiment}.parquet"
    if table or not path.exists():
        names = sorted(path.stem for path in (folder / experiment).glob("*.parquet"))
        if not names:
            known = ", ".join(sorted({name.partition("/")[0] for name in tables(scale, directory)}))
            remedy = (
                f"there are results of {known}" if known else "compute them with `spikedyn run`"
            )
            raise MissingError(f"{folder / experiment}: no results; {remedy}")
        table = table or (names[0] if len(names) == 1 else "trials")
        if table not in names:
            raise MissingError(
                f"{experiment} has no table {table!r}; name one of {', '.join(names)}"
            )
        path = folder / experiment / f"{table}.parquet"
    rows, metadata = store.read(path)
    frame = rows.to_pandas()
    frame.attrs = metadata
    return frame
