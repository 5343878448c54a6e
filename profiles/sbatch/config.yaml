# One Slurm job per job, with sbatch, squeue and scancel alone. See docs/how-to/clusters.md.
executor: cluster-generic

cluster-generic-submit-cmd: >-
  mkdir -p logs/slurm &&
  sbatch --parsable --job-name={rule} --comment={rule} --output=logs/slurm/%j.log
  --ntasks=1 --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  $(test {resources.gpu} = 0 || echo --gpus={resources.gpu})
# Snakemake appends the job's id, which is NUMBER or NUMBER;CLUSTER. Without this, it would wait for
# ever for a job that Slurm killed. A job that Slurm has forgotten is judged by its outputs.
# Keep this under 255 characters, since Snakemake first tries it as the name of a file.
cluster-generic-status-cmd: >-
  s(){ IFS=\;;set -- $1;case $(squeue ${2:+-M$2} -h -t all -o %T -j $1 2>&1|grep -v ^CLUSTER) in
  COMPLETED|""|*"Invalid job id"*)echo success;;
  *FAIL*|CANCELLED|DEADLINE|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)echo failed;;
  *)echo running;;esac;};s
# The script beside this file.
cluster-generic-cancel-cmd: cancel
default-resources:
  gpu: 0

# Jobs in the queue at once.
jobs: 100
# The most that one job may ask for. Timings ask for this many, and most jobs for one.
cores: 4
# Seconds for a node's output to appear on a shared file system.
latency-wait: 60
