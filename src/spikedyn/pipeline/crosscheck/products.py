"""The products behind ``snakemake crosscheck``, which no scale or setting affects."""

from spikedyn.pipeline import imports
from spikedyn.pipeline.plan import Product, keys
from spikedyn.utils.paths import PACKAGE

_LIBRARY = ("spikedyn.signal", "spikedyn.synapses", "spikedyn.networks")
_ORACLE = "results/.oracle"


def products() -> list[Product]:
    """nengolib's environment, and the comparison with it."""
    requirements = PACKAGE / "pipeline" / "crosscheck" / "oracle.txt"
    build = {"folder": _ORACLE, "requirements": str(requirements)}
    oracle = Product(
        "oracle", "oracle", "", keys.file_digest(requirements), [], [f"{_ORACLE}/pyvenv.cfg"], build
    )

    code = imports.digests("spikedyn.pipeline.jobs.crosscheck", *_LIBRARY)
    key = keys.key(oracle.key, code, keys.versions("spikedyn.networks"))
    files = {"markdown": "figures/crosscheck.md", "csv": "figures/crosscheck.csv"}
    check = {"oracle": _ORACLE, **files}
    return [
        oracle,
        Product("crosscheck", "crosscheck", "", key, oracle.outputs, [*files.values()], check),
    ]
