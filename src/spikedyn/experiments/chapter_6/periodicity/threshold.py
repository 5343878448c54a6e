import numpy as np
import pandas as pd


def best_threshold(signals: pd.DataFrame) -> tuple[float, float]:
    """The estimate above which to call a signal periodic, and the accuracy of doing so."""
    ordered = signals.sort_values("estimate")
    periodic, values = (ordered.kind == "periodic").to_numpy(), ordered.estimate.to_numpy()
    correct = periodic.sum() + np.cumsum(np.where(periodic, -1, 1))[:-1]
    best = correct.argmax()
    return values[best : best + 2].mean(), correct[best] / len(ordered)
