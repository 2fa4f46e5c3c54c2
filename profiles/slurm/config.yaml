# `--profile slurm`. To adapt it, copy this folder and give its path instead. See docs/clusters.md.
executor: slurm
jobs: 200 # in the queue at once
retries: 20 # a job that meets its time limit goes on from its checkpoint
keep-going: true
rerun-incomplete: true
latency-wait: 60 # seconds for a file to show on a network disk
# slurm-status-command: squeue # where the cluster keeps no accounts

# default-resources:
#   slurm_account: my-lab
#   slurm_partition: compute

set-resources:
  run_simulation:
    launcher: "'srun --mpi=pmi2'" # starts a simulation of several ranks
    # runtime: 240 # minutes, where the partition allows less than a day
