import numpy as np
import pytest

from spikedyn.temporal import load_text, spike_time

# Two inputs, one hidden neuron and two outputs, with a pulse for each layer.
TEXT = "pulses_per_layer 0.5 3 2 1 2 1  0.2 0.9 7  1 2 3  4 5 6 -1"


def test_weights_are_read_by_layer_then_target_then_source(tmp_path):
    (tmp_path / "network").write_text(TEXT)
    hidden, outputs = load_text(tmp_path / "network", tau=0.3).spike_times([[0.1, 0.0]])
    neuron = {"tau": 0.3, "threshold": 0.5}
    first = spike_time([0.1, 0.0, 0.2], [1, 2, 3], **neuron)
    expected = [spike_time([first, 0.9], weights, **neuron) for weights in ([4, 5], [6, -1])]
    assert np.isfinite(expected).all()
    np.testing.assert_allclose([*hidden[0], *outputs[0]], [first, *expected])


@pytest.mark.parametrize(
    "text",
    [
        "",
        "<html>",
        TEXT[:22],
        TEXT[:-3],
        TEXT + " 1",
        TEXT.replace("-1", "nan"),
        TEXT.replace("0.5", "0"),
        TEXT.replace("3 2 1 2", "3 2 1000000000000 2"),
    ],
)
def test_a_wrong_or_truncated_file_is_refused_by_name(tmp_path, text):
    (tmp_path / "network").write_text(text)
    with pytest.raises(ValueError, match="network: truncated, or not"):
        load_text(tmp_path / "network")
