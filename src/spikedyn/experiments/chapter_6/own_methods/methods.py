"""Calling a class with ``fit`` and ``predict``, and the one that is always there."""

import inspect
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spikedyn.kit import PipelineError


class LinearFilter:
    """The least-squares map from the latest `lags` inputs: what needs memory but no computation."""

    def __init__(self, lags: int) -> None:
        self.lags = lags

    def _recent(self, u: np.ndarray) -> np.ndarray:
        return sliding_window_view(np.pad(u[:, 0], (self.lags - 1, 0)), self.lags).copy()

    def fit(self, inputs: np.ndarray, targets: np.ndarray, warmup: int) -> None:
        pairs = (
            (self._recent(u)[warmup:], y[warmup:]) for u, y in zip(inputs, targets, strict=True)
        )
        moments = sum(x.T @ np.hstack([x, y]) for x, y in pairs)
        gram, cross = np.hsplit(moments, [self.lags])
        self.weights = np.linalg.lstsq(gram, cross, rcond=1e-10)[0]

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        return np.stack([self._recent(u) @ self.weights for u in inputs])


def construct(name: str, path: str, **offered: Any) -> Any:
    """An instance of the class at ``module:Class``."""
    module, _, attribute = path.partition(":")
    kind = getattr(resolve_name(module), attribute, None)
    if not all(callable(getattr(kind, needed, None)) for needed in ("fit", "predict")):
        raise PipelineError(
            f"methods.{name}: {module} has no class {attribute} with fit and predict"
        )
    return _call(kind, **offered)  # type: ignore[arg-type]


def outputs(
    method: Any,
    training: tuple[np.ndarray, np.ndarray],
    test: tuple[np.ndarray, np.ndarray],
    **offered: Any,
) -> np.ndarray:
    """What `method` predicts for the test's inputs, once fitted. It sees only copies."""
    _call(method.fit, *(part.copy() for part in training), **offered)
    predicted, shape = np.asarray(method.predict(test[0].copy()), dtype=float), test[1].shape
    if predicted.squeeze().shape != test[1].squeeze().shape:
        raise PipelineError(
            f"{type(method).__name__}.predict: should return the targets' shape, {shape}, "
            f"got {predicted.shape}"
        )
    return predicted.reshape(shape)


def _call(function: Callable[..., Any], *arguments: Any, **offered: Any) -> Any:
    """Pass on those of the `offered` keywords that `function` names."""
    names = inspect.signature(function).parameters
    return function(*arguments, **{key: value for key, value in offered.items() if key in names})
