# Recompute Voelker (2019). The rules are generated from src/spikedyn/experiments.

import sys

sys.path.insert(0, str(workflow.current_basedir.join("src")))

from spikedyn.pipeline import witness, workflow as project

plan = project.start(config, workflow)


rule all:
    input:
        [figure.outputs for figure in plan.figures],
        plan.claims.outputs,


for run in plan.runs:

    rule:
        name:
            f"simulate_{run.name}"
        input:
            ancient(run.inputs),
        output:
            run.shard_files(),
        log:
            run.log("{shard}.log"),
        benchmark:
            run.log("{shard}.tsv")
        conda:
            "environment.yml"
        threads: workflow.cores if run.step.alone else run.step.threads
        resources:
            **run.resources,
        params:
            job=project.command("simulate"),
            order=project.untracked(run.shard_order()),
        shell:
            "{params.job} {params.order:q} --shard {wildcards.shard} --log {log:q}"


for product in plan.products + witness.products():

    rule:
        name:
            product.name
        input:
            product.inputs,
        output:
            product.outputs,
        log:
            f"{product.log}.log",
        benchmark:
            f"{product.log}.tsv"
        conda:
            "environment.yml"
        resources:
            mem_mb=2048,
            runtime=10,
        params:
            job=project.command(product.action),
            order=product.order,
        shell:
            "{params.job} {params.order:q} --log {log:q}"
