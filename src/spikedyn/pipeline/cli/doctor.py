"""``spikedyn doctor``: check the versions, threads, boards and the user's own experiments."""

import os
import platform
from importlib import import_module

from tabulate import tabulate
from threadpoolctl import threadpool_info

from spikedyn.pipeline import config
from spikedyn.pipeline.plan import Plan, board_choice, keys
from spikedyn.utils.paths import ROOT

_PACKAGES = "spikedyn", "snakemake", "pandas", "pyarrow", "matplotlib"
# JAX serves only to train on a GPU. The others are hashed in case your own methods use them.
_OPTIONAL = "jax", "jaxlib", "optax", "scikit-learn"


def main() -> int:
    names = [*_PACKAGES, *(name for names in keys.NUMERICAL.values() for name in names)]
    versions = {name: keys.version(name) for name in names}
    import_module("scipy.linalg")  # loads the BLAS libraries, so that they can be asked
    pools = [
        (pool["internal_api"], f"{pool['version']}, {pool['num_threads']} threads")
        for pool in threadpool_info()
    ]
    plan = Plan(config.load({}), targets=["all"])
    boards = board_choice.survey(plan.config.settings, keep=False)
    sections = {
        "Versions": [
            ("system", platform.platform()),
            ("Python", platform.python_version()),
            *versions.items(),
            ("workflow", ROOT),
        ],
        "Threads": [
            ("cores", os.cpu_count()),
            *pools,
            ("a job", "1, unless its rule declares more"),
        ],
        "Boards": [(name, f"{'yes' if ok else 'no'}: {why}") for name, (ok, why) in boards.items()],
    }
    for heading, rows in sections.items():
        print(heading, tabulate(rows, disable_numparse=True), sep="\n", end="\n\n")
    absent = [name for name in versions if versions[name] == "absent" and name not in _OPTIONAL]
    if absent:
        print(f"Missing: {', '.join(absent)}. Install the pipeline extra.")
    plan.warn_of_broken()
    return int(bool(absent or plan.broken))
