mnist = next(run for run in plan.runs if run.experiment == "comsa_mnist")


# With no output or benchmark it runs whenever it is named, and Snakemake deletes no data.
rule download_mnist:
    log:
        "logs/download_mnist.log",
    localrule: True
    resources:
        mem_mb=2048,
        runtime=30,
    params:
        job=project.command(
            "download",
            lambda: {
                "url": mnist.settings.mnist_url,
                "folder": mnist.params.mnist_dir,
                "checksums": mnist.params.checksums,
            },
        ),
    shell:
        "{params.job} --log {log:q}"
