"""Reading the models that Keras 2.2 saved as HDF5, such as those released with the thesis."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.deep.delay import DelayCells
from spikedyn.deep.layers import LSTM, Dense, Layer, LayerWeights, Weights
from spikedyn.deep.stack import Stack

_RECURRENT = {"return_sequences": True, "go_backwards": False, "stateful": False}
_SUPPORTED: dict[str, dict[str, Any]] = {
    "Dense": {},
    "LSTM": {**_RECURRENT, "activation": "tanh", "recurrent_activation": "hard_sigmoid"},
    "DelayCell": _RECURRENT,
}
"""The supported kinds of layer, each with the options that our version of it assumes."""


def load_keras(path: str | Path) -> tuple[Stack, Weights]:
    """The stack and the weights in a file from Keras 2.2's ``model.save``.

    The model is a ``Sequential`` of ``LSTM``, ``Dense`` and Voelker's ``DelayCell`` layers, alone
    or wrapped for several GPUs. Delay cells get the file's A and B, and so ``train_dynamics``.
    No code in the file is run.

    Raises
    ------
    ValueError
        If the file is truncated, or holds anything else. The message names it.
    """
    import h5py  # only this function needs h5py

    path = Path(path).expanduser()
    with path.open("rb") as stream:
        try:
            with h5py.File(stream) as file:
                model = json.loads(file.attrs["model_config"])
                arrays = dict(_arrays(file["model_weights"]))
            layers, weights = zip(*(_layer(one, arrays) for one in _sequence(model)), strict=True)
            stack = Stack(layers, path.stem)
            features = len(weights[0]["encoders" if "encoders" in weights[0] else "kernel"])
            return stack, stack._checked(weights, features)
        except (OSError, KeyError, RuntimeError, TypeError, ValueError, ValidationError) as error:
            raise ValueError(
                f"{path}: truncated, or not a Keras stack of LSTM, DelayCell and Dense layers "
                f"({error})"
            ) from None


def _arrays(groups: Any) -> Iterator[tuple[str, np.ndarray]]:
    """Every weight, named ``layer/weight``."""
    for group in groups.values():
        for name in map(np.bytes_, group.attrs["weight_names"]):
            yield name.decode().removesuffix(":0"), group[name][()]


def _sequence(model: dict[str, Any]) -> list[dict[str, Any]]:
    """The layers' descriptions, in order."""
    config = model["config"]
    layers = config if isinstance(config, list) else config["layers"]
    layers = [layer for layer in layers if layer["class_name"] != "InputLayer"]
    if model["class_name"] == "Sequential":
        return layers
    # The wrapper slices the batch, calls one model on each slice, and joins the outputs.
    inner = [
        layer
        for layer in layers
        if (layer["class_name"], layer["config"].get("axis")) != ("Concatenate", 0)
        and "parts" not in (layer["config"].get("arguments") or {})
    ]
    if [layer["class_name"] for layer in inner] != ["Sequential"]:
        raise ValueError("the model is not a Sequential")
    return _sequence(inner[0])


def _layer(described: dict[str, Any], arrays: dict[str, np.ndarray]) -> tuple[Layer, LayerWeights]:
    config = described["config"]
    name, kind = config["name"], config.get("cell", described)["class_name"]
    if kind not in _SUPPORTED:
        raise ValueError(f"{name} is a {kind}")
    for option, value in _SUPPORTED[kind].items():
        if config[option] != value:
            raise ValueError(f"{name} has {option}={config[option]!r}, not {value!r}")
    own = {k.rpartition("/")[2]: v for k, v in arrays.items() if k.startswith(f"{name}/")}
    if kind == "Dense":
        return Dense(config["units"], config["activation"]), own
    if kind == "LSTM":
        return LSTM(config["units"]), own
    transposed = own.pop("AT")
    own |= {"A": transposed.T, "B": own["B"].ravel(), "theta": own["theta"].ravel()}
    theta = float(own["theta"].min()), float(own["theta"].max())
    units, order = len(own["theta"]), len(transposed)
    return DelayCells(units, order, theta, train_dynamics=True, method="euler"), own
