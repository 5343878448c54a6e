# How the rules of the chapters' files are carried out. Every experiment is run in the same way, so
# each kind of rule is written once here, and declared for each step or figure that the plan has.

# simulate_EXPERIMENT_STEP runs the trials of a step. Each job computes one shard of them, and
# stores it in results/.cache under the step's cache key.
for run in project.simulations(plan):

    rule:
        name:
            run.rule
        input:
            project.inputs(run),
        output:
            run.shard_files(),
        log:
            run.log("{shard}.log"),
        benchmark:
            run.log("{shard}.tsv")
        priority: project.priority(run, plan)
        threads: project.threads(run)
        resources:
            **run.resources,
        params:
            job=project.simulation_command(run),
        shell:
            "{params.job} --shard {wildcards.shard} --log {log:q}"


# Each of these rules has one job. gather_EXPERIMENT_STEP joins a step's shards into its tables.
# A figure's rule, such as fig_6_13, draws it from those tables. The rules claims, controls,
# scorecard and report judge the tables and present the verdicts.
for job in plan.single_jobs:

    rule:
        name:
            job.rule
        input:
            project.inputs(job),
        output:
            project.outputs(job, report),
        log:
            f"{job.log}.log",
        benchmark:
            f"{job.log}.tsv"
        priority: project.OUTPUT_PRIORITY
        resources:
            mem_mb=2048,
            runtime=10,
        params:
            job=project.output_command(job, plan),
        shell:
            "{params.job} --log {log:q}"


# An experiment that no chapter's file lists, such as a user's own, is a target too.
for experiment in sorted(set(plan.experiments) - project.catalog.rule_names()):

    rule:
        name:
            experiment
        input:
            plan.experiment(experiment),


# A job that fails stops only those that need it. The claims and the report need all, so they are
# then made of the rest.
if project.stands_alone():

    onerror:
        project.report_the_rest(plan)
