"""The folder that ``spikedyn benchmark`` writes, and the tuned methods that it stands for."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import nengo
import numpy as np

from spikedyn.experiments.contest.user_file.data import split
from spikedyn.experiments.contest.user_file.params import ON_LOIHI, Params
from spikedyn.kit import ConfigError, MissingError
from spikedyn.methods import refit
from spikedyn.pipeline import catalog, store


def load_method(folder: str | Path, method: str | None = None, *, loihi: bool = False) -> Any:
    """A method that ``spikedyn benchmark`` tuned, fitted as it was for the first seed's test.

    No fitted object is stored. The method is fitted again from the series and the settings in
    `folder`, and a warning says so if its test error is not the stored one.

    Parameters
    ----------
    folder
        The benchmark's folder, such as ``results/benchmarks/sunspots``.
    method
        A name in its ``scores.parquet``. The default is the best method.
    loihi
        Give the spiking DN the weights that are fitted to the Loihi emulator, and predict on that.

    Returns
    -------
    Fitted or nengo.Network
        Its ``predict(inputs)`` takes a row for each step and a column for each input, in the units
        of the file. Row t of the result is the prediction for step t + horizon. The spiking DN is
        a network that also has ``input``, ``output`` and ``sample_seconds``.
    """
    if not Path(folder, "ranking.parquet").is_file():
        raise MissingError(f"{folder}: holds no benchmark; name the folder of `spikedyn benchmark`")
    (ranked, _), (scores, _), (series, about) = (
        store.read(Path(folder, f"{name}.parquet")) for name in ("ranking", "scores", "series")
    )
    methods = ranked["method"].to_pylist()
    method = method or methods[0]
    if method not in methods:
        raise MissingError(f"{method}: not in this benchmark, which has {', '.join(methods)}")
    if loihi and method != ON_LOIHI:
        raise ConfigError(f'{method}: does not run on Loihi; ask for "{ON_LOIHI}"')
    score = next(row for row in scores.to_pylist() if row["method"] == method)
    if score["status"] != "ok":
        raise MissingError(f"{method}: failed in this benchmark ({score['failure']})")

    p = Params(**about["parameters"])
    data = split(series.to_pandas(), p.horizon).data
    catalog.user_folders()  # a method of the user's own is imported from there
    with nengo.Network(add_to_container=False):  # so that nothing joins a model that is being built
        fitted = refit(p.entrants[method], score["settings"], data, p.terms, seed=score["seed"])
        error = fitted.error(data.test)
        network: Any = fitted.network(loihi=loihi) if method == ON_LOIHI else None
    if not np.isclose(error, score["nrmse"], rtol=0.01, atol=1e-6):
        warnings.warn(
            f"{method}: its test error is {error:.3g}, and was {score['nrmse']:.3g} in the "
            "benchmark; its code or a package has changed, so run the benchmark again",
            stacklevel=2,
        )
    if network is None:
        return fitted
    if nengo.Network.context:
        nengo.Network.add(network)
    network.predict = partial(fitted.predict, loihi=loihi)
    return network
