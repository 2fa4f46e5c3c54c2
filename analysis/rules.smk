# The rules that all papers share. What they make is listed in each paper's plan.py.
import json

from snakemake.exceptions import WorkflowError

from pyclathrin import InputError
from pyclathrin.pipeline.config import load_config
from pyclathrin.core.resources import package_digest, workflow_folder

try:
    pipeline = load_config({k: v for k, v in config.items() if k != "ranks"})
    plans = pipeline.plans()
    runs = {
        run.folder.name: run for items in plans.values() for item in items for run in item.runs
    }
except InputError as error:
    raise WorkflowError(str(error)) from None

ranks = int(config.get("ranks", 1))
device = pipeline.device


include: "simulate.smk"


JOB = PYTHON + "pyclathrin.pipeline"
CONFIG = json.dumps(pipeline.to_mapping(), sort_keys=True)
PACKAGE = package_digest()  # figures also depend on the package's measures and pictures


def scripts_of(paper):
    """Its own scripts, and the helpers that all papers share. No paper imports another."""
    analysis = workflow_folder() / "analysis"
    return sorted([*analysis.glob("*.py"), *analysis.glob(f"{paper}/**/*.py")])


def outputs_of(paper):
    return [file for item in plans[paper] for file in pipeline.outputs(paper, item)]


localrules:
    write_report,


for paper, items in plans.items():
    for item in items:

        rule:
            name:
                f"draw_{paper}_{item.name}"
            input:
                runs=[run.folder / FINISHED for run in item.runs],
                files=list(item.files),
                scripts=scripts_of(paper),
            output:
                pipeline.outputs(paper, item),
            log:
                f"results/logs/{pipeline.scale}-{paper}-{item.name}.log",
            threads: 1
            resources:
                mem_mb=4000,
                runtime=120,
            priority: 1  # the first pictures come while the simulations still run
            params:
                config=lambda _: CONFIG,
                settings=lambda _, paper=paper: pipeline.papers[paper].model_dump_json(),
                item=[paper, item.name],
                package=PACKAGE,
            shell:
                JOB + " draw {params.config:q} {params.item:q} > {log:q} 2>&1"


rule write_report:
    input:
        results=[file for paper in plans for file in outputs_of(paper)],
    output:
        page=pipeline.report,
        findings=pipeline.folder / "findings.csv",
        claims=pipeline.folder / "claims.csv",
    log:
        f"results/logs/{pipeline.scale}-report.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        config=lambda _: CONFIG,
        package=PACKAGE,
    shell:
        JOB + " report {params.config:q} > {log:q} 2>&1"
