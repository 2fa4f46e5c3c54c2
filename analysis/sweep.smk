# The rules behind `pyclathrin sweep`. config["sweep"] is the file's path, quoted as in a URL.
import json
from pathlib import Path
from urllib.parse import unquote

from pyclathrin.sweep.config import Sweep

sweep = Sweep.read(Path(unquote(config["sweep"])))
runs = {run.folder.name: run for _, run in sweep.runs}
ranks = int(config.get("ranks", 1))
device = "as_written"  # a sweep sets it as it does any other knob


include: "simulate.smk"


localrules:
    tabulate,


rule tabulate:
    default_target: True
    input:
        [sweep.measured(run) for run in runs.values()],
    output:
        [sweep.folder / name for name in ("table.csv", "runs.csv", "plot.png", "plot.pdf")],
        [sweep.folder / f"series.{kind}" for kind in ("csv", "png", "pdf") if sweep.series],
    log:
        f"results/logs/sweep-{sweep.folder.name}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        file=lambda _: str(sweep.file),
        settings=lambda _: json.dumps([sweep.settings.model_dump(), sweep.points], default=str),
    shell:
        PYTHON + "pyclathrin.sweep tabulate {params.file:q} > {log:q} 2>&1"


rule measure_run:
    input:
        RUNS / "{run}" / FINISHED,
    output:
        sweep.folder / "measured" / "{run}-{measures,[0-9a-f]+}.json",
    log:
        f"results/logs/sweep-{sweep.folder.name}-{{run}}-{{measures}}.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        folder=lambda wildcards: str(RUNS / wildcards.run),
        settings=lambda _: json.dumps([sweep.measures, sweep.series, sweep.settings.discard]),
    shell:
        PYTHON + "pyclathrin.sweep measure {params.folder:q} {params.settings:q} {output:q} > {log:q} 2>&1"
