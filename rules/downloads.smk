mnist = next(run for run in plan.runs if run.experiment == "comsa_mnist")


# These rules declare no output, because Snakemake deletes a rule's outputs before it runs the rule.
# A rule without outputs or a benchmark runs whenever it is named.
rule download_mnist:
    """Fetch the MNIST files that mnist_dir lacks."""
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


rule download_released:
    """Fetch the authors' trained networks that released_dir lacks."""
    log:
        "logs/download_released.log",
    localrule: True
    resources:
        mem_mb=2048,
        runtime=30,
    params:
        job=project.command(
            "download",
            lambda: {
                "data": "released",
                "url": mnist.settings.released_url,
                "folder": mnist.settings.released_dir,
            },
        ),
    shell:
        "{params.job} --log {log:q}"
