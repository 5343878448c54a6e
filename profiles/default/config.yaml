# Snakemake reads this file for every run of the workflow.

# Snakemake refuses `--config force.trials=2`, and forgets all but the last --config, before it
# reads any Snakefile. A profile is the only place that is early enough to correct the arguments.
# The code comes from beside the Snakefile. `spikedyn run` corrects them itself, and skips this.
__use_yte__: true
__definitions__:
  - |
    import argparse, pathlib, sys
    if "spikedyn" not in sys.modules:
        parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
        parser.add_argument("--snakefile", "-s", default="Snakefile", type=pathlib.Path)
        sys.path.insert(0, str(parser.parse_known_args()[0].snakefile.resolve().parent / "src"))
        try:
            from spikedyn.pipeline.cli.arguments import correct_snakemake
        except ImportError:
            pass
        else:
            correct_snakemake()

# Outputs are renamed into place, so one that exists is whole. Unlike rerun-incomplete, this lets a
# restarted scheduler reattach to its cluster jobs.
ignore-incomplete: true
# A job that fails stops only the jobs that need its results.
keep-going: true
# The default scheduler solves an integer program whenever a job ends, which takes longer than many
# of our jobs.
scheduler: greedy
