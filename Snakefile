# Recompute Voelker (2019). rules/ has a file for each chapter; `snakemake --list` prints them.

import sys
from pathlib import Path

# Run this checkout's code, though the profile may have imported another that is installed.
source = str(workflow.current_basedir.join("src"))
sys.path.insert(0, source)
loaded = sys.modules.get("spikedyn")
if loaded and Path(source).is_dir() and not Path(loaded.__file__).parents[1].samefile(source):
    for name in [name for name in sys.modules if name.partition(".")[0] == "spikedyn"]:
        del sys.modules[name]

from spikedyn.pipeline import workflow as project

plan = project.start(config, workflow)


rule all:
    """Every experiment, figure and verdict, and the report."""
    input:
        plan.report.outputs,
        plan.report.sources,
        [run.outputs for run in plan.runs],


include: "rules/chapter_3.smk"
include: "rules/chapter_4.smk"
include: "rules/chapter_5.smk"
include: "rules/chapter_6.smk"
include: "rules/chapter_7.smk"
include: "rules/companions.smk"
include: "rules/downloads.smk"
include: "rules/jobs.smk"


project.finish(plan, workflow)
