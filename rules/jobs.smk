# The rules that do the work, generated from the plan: one for each step of each experiment,
# and one for each figure or other product.

for run in plan.simulations:

    rule:
        name:
            run.rule
        input:
            run.inputs,
        output:
            run.shard_files(),
        log:
            run.log("{shard}.log"),
        benchmark:
            run.log("{shard}.tsv")
        conda:
            "../environment.yml"
        threads: workflow.cores if run.step.alone else run.step.threads
        resources:
            **run.resources,
        params:
            job=project.command("simulate"),
            order=project.untracked(run.shard_order()),
        shell:
            "{params.job} {params.order:q} --shard {wildcards.shard} --log {log:q}"


for product in plan.products:

    rule:
        name:
            product.rule
        input:
            product.inputs,
        output:
            project.reported(product, report),
        log:
            f"{product.log}.log",
        benchmark:
            f"{product.log}.tsv"
        conda:
            "../environment.yml"
        resources:
            mem_mb=2048,
            runtime=10,
        params:
            job=project.command(product.action),
            order=product.order,
        shell:
            "{params.job} {params.order:q} --log {log:q}"


# An experiment that no chapter lists, such as a user's own, is a target too.
for experiment in plan.experiments:
    if not workflow.is_rule(experiment):

        rule:
            name:
                experiment
            input:
                plan.experiment(experiment),
