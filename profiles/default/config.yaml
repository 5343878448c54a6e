# Snakemake reads this for every run of the workflow.

# Snakemake refuses `--config force.trials=2`, and forgets a first --config, before it reads any
# Snakefile. A profile is the one place that is early enough to mend that.
__use_yte__: true
__definitions__:
  - |
    try:
        from spikedyn.pipeline.cli.arguments import mend_snakemake
    except ImportError:  # a checkout that is not installed
        pass
    else:
        mend_snakemake()

# Outputs are renamed into place, so one that exists is whole. Unlike rerun-incomplete, this lets a
# restarted scheduler reattach to its cluster jobs.
ignore-incomplete: true
# The default solves an integer program whenever a job ends, which takes longer than many jobs.
scheduler: greedy
