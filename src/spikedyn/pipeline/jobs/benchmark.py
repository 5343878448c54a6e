"""Join the methods' results on a user's file into its tables and its page."""

import base64
import io
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from matplotlib.figure import Figure

from spikedyn.experiments.contest.user_file import plot
from spikedyn.experiments.contest.user_file.data import Split, split
from spikedyn.experiments.contest.user_file.params import ON_LOIHI, Params
from spikedyn.methods import ranking
from spikedyn.pipeline import store
from spikedyn.pipeline.jobs.theme import theme
from spikedyn.pipeline.report import benchmark, presentation
from spikedyn.utils.files import atomic


def run(spec: dict[str, Any]) -> None:
    p = Params(**spec["parameters"])
    stored, about = store.read(p.series)
    series = stored.to_pandas()
    parts = split(series, p.horizon)
    found = {name: store.join(paths)[0].to_pandas() for name, paths in spec["shards"].items()}
    scores = found["scores"].drop(columns=["trial", "backend"])
    ranked = ranking(scores, found["blocks"])
    for _, row in found.get("loihi", pd.DataFrame()).iterrows():
        for name in ("nrmse", "cpu_nrmse", "steps", "failure", "warning"):
            ranked.loc[ranked.method == ON_LOIHI, f"loihi_emulator_{name}"] = row[name]
    predictions = _located(found["predictions"], series, parts, p.horizon)
    metadata = about | {
        "parameters": spec["parameters"],
        "seed": spec["seed"],
        "cache_key": spec["key"],
        "git_commit": store.git_commit(),
        "packages": store.read(spec["shards"]["scores"][0])[1]["packages"],
    }
    figures = {}
    if len(predictions):
        with theme(spec["style"]):
            figures["errors"] = _embedded(plot.errors(ranked))
            figures["predictions"] = _embedded(plot.predictions(predictions, ranked))
    page = presentation.render(
        "benchmark.html",
        **benchmark.values(p, about, ranked),
        parts=benchmark.parts(series, parts, p.horizon),
        figures=figures,
        shown_steps=plot.SHOWN_STEPS,
        seed=spec["seed"],
        maker=store.maker(),
    )
    tables = {"scores": scores, "predictions": predictions, "ranking": ranked, "series": series}
    for name, rows in tables.items():
        table = pa.Table.from_pandas(rows, preserve_index=False, nthreads=1)
        store.write(Path(p.output, f"{name}.parquet"), table, metadata)
    with atomic(Path(p.output, "index.html")) as temporary:
        temporary.write_text(page, encoding="utf-8")


def _located(rows: pd.DataFrame, series: pd.DataFrame, parts: Split, horizon: int) -> pd.DataFrame:
    """The predictions, each with the step, the time and the file's row of the predicted value."""
    origins = pd.Series(parts.origins["test"]).to_numpy()[rows.recording]
    steps = origins + rows.row.to_numpy() + horizon
    places = series.filter(["recording", "time", "row"]).iloc[steps].reset_index(drop=True)
    own = [rows[["method", "seed"]], places.assign(step=steps), rows[["target", "prediction"]]]
    return pd.concat(own, axis=1)


def _embedded(figure: Figure) -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=200)
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
