"""The jobs behind the rules of a sweep: `python -m pyclathrin.sweep JOB ARGUMENTS...`."""

import json
from pathlib import Path

from pyclathrin.pipeline.jobs import run_job


def measure(folder: str, settings_json: str, output: str) -> None:
    from pyclathrin.io.text import replace_text
    from pyclathrin.runs.load import load
    from pyclathrin.sweep import measures

    replace_text(
        Path(output), json.dumps(measures.record(load(folder), *json.loads(settings_json)))
    )


def tabulate(file: str) -> None:
    from pyclathrin.sweep.config import Sweep
    from pyclathrin.sweep.table import write_results

    write_results(Sweep.read(Path(file)))


if __name__ == "__main__":
    run_job("pyclathrin.sweep", globals())
