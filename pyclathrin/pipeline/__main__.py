"""The jobs behind the Snakefile's rules: `python -m pyclathrin.pipeline JOB ARGUMENTS...`."""

import json
import os
from functools import partial

from pyclathrin.pipeline.jobs import run_job


def simulate(
    spec_json: str, ranks: str = "1", launcher: str = "mpiexec", device: str = "as_written"
) -> None:
    from pyclathrin.engine.exchange.ladder import add_ladder
    from pyclathrin.engine.runner import run_folder
    from pyclathrin.pipeline.plan import FINISHED, RunSpec, source_of
    from pyclathrin.protocols.umbrella import add_umbrella
    from pyclathrin.run_folder.folder import RunFolder
    from pyclathrin.run_folder.layout import LADDER, METADATA

    spec = RunSpec(*json.loads(spec_json))
    if not (spec.folder / METADATA).exists():
        source_of(spec.example).write(spec.folder, {**spec.knobs, "seed": spec.seed})
    if spec.ladder and not (spec.folder / LADDER).exists():
        (add_umbrella if "coordinate" in spec.ladder else add_ladder)(spec.folder, **spec.ladder)
    if launcher != "mpiexec":
        os.environ["PYCLATHRIN_MPIEXEC"] = launcher
    has_choice = device != "as_written" and "device" in RunFolder.open(spec.folder).knobs
    on_one_rank = has_choice and device == "gpu" and not spec.ladder
    run_folder(
        spec.folder, {"device": device} if has_choice else {}, 1 if on_one_rank else int(ranks)
    )
    (spec.folder / FINISHED).touch()


def draw(config_json: str, paper: str, item: str) -> None:
    from pyclathrin.pipeline.config import analysis_module, load_config
    from pyclathrin.pipeline.judging import is_judged_by_table, judge

    config = load_config(json.loads(config_json))
    plan = config.papers[paper]
    by_table = partial(judge, paper, item, plan) if is_judged_by_table(paper, item) else None
    analysis_module(paper, item).make(plan).save(config.folder / paper / item, by_table)


def report(config_json: str) -> None:
    from pyclathrin.pipeline.config import load_config
    from pyclathrin.pipeline.report import write_report

    write_report(load_config(json.loads(config_json)))


if __name__ == "__main__":
    run_job("pyclathrin.pipeline", globals())
