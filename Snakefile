# Recompute Voelker (2019). rules/ has a file for each chapter; `snakemake --list` prints the rules.

import sys
from pathlib import Path

# Run the code beside this file, even if another copy of spikedyn is installed.
source = Path(workflow.snakefile).resolve().parent / "src"
sys.path.insert(0, str(source))

from spikedyn.pipeline.cli import refuse_windows

refuse_windows()

from spikedyn.pipeline import workflow as project

if source.is_dir() and project.PACKAGE.parent != source.resolve():
    sys.exit(f"error: {project.PACKAGE} was imported first; put {source} on PYTHONPATH")

plan = project.start(config, workflow, workflow.snakefile)


envvars:
    *project.ENVVARS,


rule all:
    """Every experiment, figure and verdict, the scorecard and the report."""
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
include: "rules/contest.smk"
include: "rules/downloads.smk"
include: "rules/jobs.smk"


project.finish(plan)
