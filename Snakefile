# Recompute Voelker (2019). rules/ has a file for each chapter; `snakemake --list` prints them.

import sys

sys.path.insert(0, str(workflow.current_basedir.join("src")))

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
include: "rules/mnist.smk"
include: "rules/jobs.smk"
