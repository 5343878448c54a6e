# Snakemake reads this for every run of the workflow.

# Outputs are renamed into place, so a job that a kill cut short can simply run again.
rerun-incomplete: true
# The default solves an integer program whenever a job ends, which takes longer than many jobs.
scheduler: greedy
