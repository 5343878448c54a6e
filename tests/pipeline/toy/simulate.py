import time
from pathlib import Path

import numpy as np
from spikedyn.toy_outer import SCALE


def draw(p, trial):
    name = f"{trial.condition['kind']}{trial.index}"
    if Path(f"fail-{name}").exists():
        raise RuntimeError("the board fell over")
    while Path(f"hang-{name}").exists():
        Path("hanging").touch()
        time.sleep(0.05)
    with Path("calls").open("a") as calls:
        print(name, file=calls)
    tables = {"trials": {"value": SCALE * np.random.default_rng(trial.seed).random()}}
    return tables | ({"first": {"t": np.arange(3, dtype=np.float32)}} if name == "b0" else {})


def total(p, trial):
    return {"total": {"value": trial.inputs["trials"].value.sum() + p.offset}}
