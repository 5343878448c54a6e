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
        priority: project.priority(run, plan)
        threads: project.threads(run, workflow)
        resources:
            **run.resources,
        params:
            job=project.simulation(run),
        shell:
            "{params.job} --shard {wildcards.shard} --log {log:q}"


for product in plan.products:

    rule:
        name:
            product.rule
        input:
            project.inputs(product),
        output:
            project.reported(product, report),
        log:
            f"{product.log}.log",
        benchmark:
            f"{product.log}.tsv"
        priority: project.PROMPT
        resources:
            mem_mb=2048,
            runtime=10,
        params:
            job=project.making(product),
        shell:
            "{params.job} --log {log:q}"


# An experiment that no chapter lists, such as a user's own, is a target too.
for experiment in plan.experiments:
    if not workflow.is_rule(experiment):

        rule:
            name:
                experiment
            input:
                plan.experiment(experiment),
