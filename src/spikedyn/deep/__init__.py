"""Stacks of LSTM and Delay Network cells, trained by backpropagation through time."""

from spikedyn.deep.delay import DelayCells
from spikedyn.deep.keras import load_keras
from spikedyn.deep.layers import LSTM, Dense
from spikedyn.deep.stack import Stack, count_parameters
from spikedyn.deep.training import Fit, fit

__all__ = ["LSTM", "DelayCells", "Dense", "Fit", "Stack", "count_parameters", "fit", "load_keras"]
