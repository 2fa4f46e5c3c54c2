# snakemake --cores all [TARGET] --config scale=demo
# A target is `all`, a paper, or one output file. See docs/pipeline.md.
from pathlib import Path


include: "analysis/rules.smk"


rule all:
    default_target: True
    input:
        pipeline.report,


for rules_file in sorted(Path(workflow.basedir).glob("analysis/*/rules.smk")):

    include: rules_file
