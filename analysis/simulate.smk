# The rule that runs a simulation. The file that includes this defines `runs`, by folder name,
# `ranks`, the most MPI ranks for one of them, and the `device` of those that have this knob.
import os
import sys

from pyclathrin.pipeline import cost, fork_server
from pyclathrin.pipeline.plan import FINISHED, RUNS

# In the environment, not in params: neither should make Snakemake repeat a job.
os.environ["PYCLATHRIN_PYTHON"] = sys.executable
PYTHON = 'OPENBLAS_NUM_THREADS=1 "$PYCLATHRIN_PYTHON" -m '


onstart:
    if workflow.local_exec:
        fork_server.start()


def ranks_of(wildcards):
    return cost.ranks_for(runs[wildcards.run], ranks)


rule run_simulation:
    output:
        RUNS / "{run}" / FINISHED,
    log:
        "results/logs/{run}.log",
    wildcard_constraints:
        run=r"[\w-]+",
    threads: ranks_of
    resources:
        tasks=ranks_of,
        cpus_per_task=1,
        mem_mb=lambda wildcards: cost.megabytes_for(runs[wildcards.run], ranks_of(wildcards)),
        runtime=lambda wildcards: cost.minutes_for(runs[wildcards.run], ranks_of(wildcards)),
        mpi=lambda wildcards: "srun" if ranks_of(wildcards) > 1 else "",  # for the SLURM executor
        launcher="mpiexec",  # the one that comes with LAMMPS; a profile may name another
        device=device,
    params:
        spec=lambda wildcards: runs[wildcards.run].to_json(),
    shell:
        PYTHON
        + "pyclathrin.pipeline simulate {params.spec:q} {resources.tasks} {resources.launcher:q}"
        + " {resources.device:q} >> {log:q} 2>&1"
