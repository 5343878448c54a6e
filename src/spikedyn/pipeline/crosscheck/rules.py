"""The jobs behind ``snakemake crosscheck``, which no scale or setting affects."""

from spikedyn.pipeline import imports
from spikedyn.pipeline.plan import SingleJob, keys
from spikedyn.utils.paths import PACKAGE

# The plugin is named to pytest rather than imported, and through it the alias reaches all of these.
_LIBRARY = [
    f"spikedyn.{name}"
    for name in (
        "signal",
        "synapses",
        "networks",
        "neurons",
        "solvers",
        "stats",
        "compat.private",
        "pipeline.crosscheck.fixtures",
    )
]
_ORACLE = "results/.oracle"


def single_jobs() -> list[SingleJob]:
    """The job that builds nengolib's environment, and the job that compares us with it."""
    requirements = PACKAGE / "pipeline" / "crosscheck" / "oracle.txt"
    build = {"folder": _ORACLE, "requirements": str(requirements)}
    oracle = SingleJob(
        "oracle", "oracle", "", keys.file_digest(requirements), [], [f"{_ORACLE}/pyvenv.cfg"], build
    )

    code = imports.digests("spikedyn.pipeline.jobs.crosscheck", *_LIBRARY)
    exceptions = keys.file_digest(requirements.with_name("exceptions.toml"))
    key = keys.key(oracle.key, code, exceptions, keys.versions("spikedyn.networks"))
    files = {"markdown": "figures/crosscheck.md", "csv": "figures/crosscheck.csv"}
    check = {"oracle": _ORACLE, **files}
    return [
        oracle,
        SingleJob("crosscheck", "crosscheck", "", key, oracle.outputs, [*files.values()], check),
    ]
