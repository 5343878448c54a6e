import json

import h5py
import numpy as np
import pytest

from spikedyn.deep import load_keras

RNG = np.random.default_rng(0)
RECURRENT = {"return_sequences": True, "go_backwards": False, "stateful": False}
GATES = {"activation": "tanh", "recurrent_activation": "hard_sigmoid"}
WEIGHTS = {
    "rnn_1": {
        "encoders": RNG.normal(size=(1, 3)),
        "theta": np.array([[[20.0], [25], [30]]]),
        "decoders": RNG.normal(size=(6, 3)),
        "AT": np.array([[-1.0, 2], [-3, -4]]),
        "B": np.array([[[1.0, -2]]]),
    },
    "lstm_1": {
        "kernel": RNG.normal(size=(3, 8)),
        "recurrent_kernel": RNG.normal(size=(2, 8)),
        "bias": RNG.normal(size=8),
    },
    "dense_1": {"kernel": RNG.normal(size=(2, 1)), "bias": RNG.normal(size=1)},
}


def described(kind, **config):
    return {"class_name": kind, "config": config}


def write(path, wrapped=False, kind="LSTM", **options):
    layers = [
        described("RNN", name="rnn_1", cell=described("DelayCell"), **RECURRENT),
        described(kind, name="lstm_1", units=2, **RECURRENT | GATES | options),
        described("Dense", name="dense_1", units=1, activation="tanh"),
    ]
    model = described("Sequential", layers=layers)
    if wrapped:
        slicing = described("Lambda", arguments={"i": 0, "parts": 1})
        joining = described("Concatenate", axis=0)
        model = described("Model", layers=[described("InputLayer"), slicing, model, joining])
    with h5py.File(path, "w") as file:
        file.attrs["model_config"] = json.dumps(model)
        for layer, own in WEIGHTS.items():
            group = file.require_group(f"model_weights/{'sequential_1' if wrapped else layer}")
            names = [f"{layer}/{name}:0".encode() for name in own]
            group.attrs["weight_names"] = np.array(
                [*group.attrs.get("weight_names", []), *names], "S"
            )
            group.update(zip(names, own.values(), strict=True))
    return path


def step_by_step(inputs):
    """The model in the file's own layout, one step at a time."""
    cell, lstm, dense = WEIGHTS.values()
    x, h, c = np.zeros((1, 3, 2)), np.zeros(2), np.zeros(2)
    for u in inputs:
        x = x + (x @ cell["AT"] + cell["B"] * (u @ cell["encoders"])[:, None]) / cell["theta"]
        below = np.tanh(x.ravel() @ cell["decoders"])
        z = (below @ lstm["kernel"] + h @ lstm["recurrent_kernel"] + lstm["bias"]).reshape(4, 2)
        gates = np.clip(0.2 * z + 0.5, 0, 1)
        c = gates[1] * c + gates[0] * np.tanh(z[2])
        h = gates[3] * np.tanh(c)
        yield np.tanh(h @ dense["kernel"] + dense["bias"])


@pytest.mark.parametrize("wrapped", [False, True])
def test_a_loaded_model_computes_what_its_file_describes(tmp_path, wrapped):
    stack, weights = load_keras(write(tmp_path / "model.hdf5", wrapped))
    inputs = np.random.default_rng(1).normal(size=(80, 1))
    outputs = stack.predict(weights, [inputs])[0]
    np.testing.assert_allclose(outputs, list(step_by_step(inputs)), atol=1e-4)


@pytest.mark.parametrize("length", [0, 7, 2000, -1])
def test_a_truncated_file_is_refused_by_name(tmp_path, length):
    path = write(tmp_path / "model.hdf5")
    path.write_bytes(path.read_bytes()[:length])
    with pytest.raises(ValueError, match=r"model\.hdf5: truncated"):
        load_keras(path)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"kind": "GRU"}, "lstm_1 is a GRU"),
        ({"recurrent_activation": "sigmoid"}, "recurrent_activation='sigmoid'"),
        ({"go_backwards": True}, "go_backwards"),
    ],
)
def test_a_model_that_we_would_compute_wrongly_is_refused(tmp_path, options, reason):
    with pytest.raises(ValueError, match=rf"model\.hdf5: .*{reason}"):
        load_keras(write(tmp_path / "model.hdf5", **options))


def test_other_hdf5_data_are_refused(tmp_path):
    h5py.File(tmp_path / "data.hdf5", "w").close()
    with pytest.raises(ValueError, match=r"data\.hdf5: .*not a Keras stack"):
        load_keras(tmp_path / "data.hdf5")
