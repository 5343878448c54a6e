# One Slurm job per job, through Snakemake's Slurm plugin. See docs/how-to/clusters.md.
executor: slurm

# Jobs in the queue at once.
jobs: 100
# The most that one job may ask for. Timings ask for this many, and most jobs for one.
cores: 4
# Seconds for a node's output to appear on a shared file system.
latency-wait: 60
