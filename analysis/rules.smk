# The rules that all papers share. What they make is listed in each paper's plan.py.
import json
import os
import sys

from snakemake.exceptions import WorkflowError

from pyclathrin import InputError
from pyclathrin.pipeline.config import load_config
from pyclathrin.pipeline.plan import FINISHED, RUNS
from pyclathrin.resources import workflow_folder

try:
    pipeline = load_config(config)
    plans = pipeline.plans()
    runs = {
        run.folder.name: run for items in plans.values() for item in items for run in item.runs
    }
except InputError as error:
    raise WorkflowError(str(error)) from None

# In the environment, not in params: neither should make Snakemake repeat a job.
os.environ["PYCLATHRIN_PYTHON"] = sys.executable
JOB = 'OPENBLAS_NUM_THREADS=1 "$PYCLATHRIN_PYTHON" -m pyclathrin.pipeline'
CONFIG = json.dumps(pipeline.to_mapping(), sort_keys=True)


def outputs_of(paper):
    return [file for item in plans[paper] for file in pipeline.outputs(paper, item)]


rule run_simulation:
    output:
        RUNS / "{run}" / FINISHED,
    log:
        "results/logs/{run}.log",
    wildcard_constraints:
        run="|".join(runs),
    params:
        spec=lambda wildcards: runs[wildcards.run].to_json(),
    shell:
        JOB + " simulate {params.spec:q} > {log:q} 2>&1"


for paper, items in plans.items():
    for item in items:

        rule:
            name:
                f"draw_{paper}_{item.name}"
            input:
                runs=[run.folder / FINISHED for run in item.runs],
                files=list(item.files),
                scripts=sorted(workflow_folder().glob(f"analysis/{paper}/*.py")),
            output:
                pipeline.outputs(paper, item),
            log:
                f"results/logs/{pipeline.scale}-{paper}-{item.name}.log",
            priority: 1  # the first pictures come while the simulations still run
            params:
                config=lambda _: CONFIG,
                settings=lambda _, paper=paper: pipeline.papers[paper].model_dump_json(),
                item=[paper, item.name],
            shell:
                JOB + " draw {params.config:q} {params.item:q} > {log:q} 2>&1"


rule write_report:
    input:
        results=[file for paper in plans for file in outputs_of(paper)],
    output:
        page=pipeline.report,
        claims=pipeline.folder / "claims.csv",
    log:
        f"results/logs/{pipeline.scale}-report.log",
    params:
        config=lambda _: CONFIG,
    shell:
        JOB + " report {params.config:q} > {log:q} 2>&1"
