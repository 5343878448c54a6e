"""Neuron types beyond Nengo's."""

import numpy as np
from nengo.neurons import NeuronType


class Tanh(NeuronType):
    """The unit of an echo state network: ``tanh(J)``, with gain 1 and bias 0.

    `nengo.Tanh`, by contrast, draws gains and biases, and scales its output to a firing rate.
    """

    def gain_bias(
        self, max_rates: np.ndarray, intercepts: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Ones and zeros, whatever the rates and intercepts."""
        return np.ones(np.size(max_rates)), np.zeros(np.size(max_rates))

    def step(self, dt: float, J: np.ndarray, output: np.ndarray) -> None:
        """Apply the nonlinearity."""
        output[...] = np.tanh(J)
