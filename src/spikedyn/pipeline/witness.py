"""The products behind ``snakemake crosscheck``, which no scale or setting affects."""

import json

from spikedyn.pipeline import keys, sources
from spikedyn.pipeline.paths import PACKAGE
from spikedyn.pipeline.plan import Product

_LIBRARY = ("spikedyn.signal", "spikedyn.synapses", "spikedyn.networks")
_ORACLE = "results/.oracle"


def products() -> list[Product]:
    """nengolib's environment, and the comparison with it."""
    requirements = PACKAGE / "crosscheck" / "oracle.txt"
    built = f"results/.keys/oracle.{keys.key(keys.file_digest(requirements))}"
    build = {"folder": _ORACLE, "requirements": str(requirements), "stamp": built}

    code = sources.digests("spikedyn.pipeline.jobs.crosscheck", *_LIBRARY)
    stamp = f"results/.keys/crosscheck.{keys.key(built, code, keys.versions('spikedyn.networks'))}"
    files = {"markdown": "figures/crosscheck.md", "csv": "figures/crosscheck.csv"}
    check = {"oracle": _ORACLE, "stamp": stamp, **files}
    environment = [f"{_ORACLE}/pyvenv.cfg", built]
    return [
        Product("oracle", "oracle", [], environment, "logs/oracle", json.dumps(build)),
        Product(
            "crosscheck",
            "crosscheck",
            environment,
            [*files.values(), stamp],
            "logs/crosscheck",
            json.dumps(check),
        ),
    ]
