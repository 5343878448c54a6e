"""Neurons that apply a function directly to their input, with no gain or bias."""

import numpy as np
from nengo.neurons import NeuronType


class Unit(NeuronType):
    """A base for neurons with gain 1 and bias 0. Define `step`, or Nengo 2's `step_math`."""

    def gain_bias(
        self, max_rates: np.ndarray, intercepts: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return gains of 1 and biases of 0, whatever the rates and intercepts."""
        return np.ones(np.size(max_rates)), np.zeros(np.size(max_rates))

    def step(self, dt: float, J: np.ndarray, output: np.ndarray) -> None:
        """Apply the nonlinearity."""
        if type(self).step_math is NeuronType.step_math:
            raise NotImplementedError(f"{type(self).__name__} must define step(dt, J, output)")
        self.step_math(dt, J, output)


class Tanh(Unit):
    """The unit of an echo state network: ``tanh(J)``, with gain 1 and bias 0.

    `nengo.Tanh`, by contrast, draws gains and biases, and scales its output to a firing rate.
    """

    def step(self, dt: float, J: np.ndarray, output: np.ndarray) -> None:
        """Apply the nonlinearity."""
        output[...] = np.tanh(J)
