"""pyclathrin reproduce."""

import json
import subprocess
import sys
from typing import Annotated

import typer

from pyclathrin.cli.options import Settings, parse_settings
from pyclathrin.errors import SimulationError, unknown


def reproduce(
    context: typer.Context,
    target: Annotated[
        str, typer.Argument(help="all, a paper or one output file; Snakemake options follow --.")
    ] = "all",
    scale: Annotated[str, typer.Option(help="demo, overnight or paper.")] = "demo",
    settings: Settings = None,
) -> None:
    """Make the papers' figures and check their claims, in ./results."""
    from pyclathrin.pipeline.config import load_config
    from pyclathrin.resources import workflow_folder

    options = list(context.args)
    if target.startswith("-"):  # no target was given before the Snakemake options
        target, options = "all", [target, *options]
    values = {"scale": scale, **parse_settings(settings)}
    config = load_config(values)
    config.plans()  # a bad setting stops here, in plain words
    if "/" not in target and target not in ("all", *config.papers):
        raise unknown("target", target, ["all", *config.papers])

    nested: dict[str, dict[str, str]] = {}
    for name in [name for name in values if "." in name]:
        paper, _, setting = name.partition(".")
        nested.setdefault(paper, {})[setting] = values.pop(name)
    pairs = [f"{name}={value}" for name, value in values.items()]
    pairs += [f"{paper}={json.dumps(own)}" for paper, own in nested.items()]
    command = [sys.executable, "-m", "snakemake", target, "--config", *pairs]
    command += ["--snakefile", str(workflow_folder() / "Snakefile"), "--cores", "all", *options]
    if subprocess.run(command, check=False).returncode != 0:
        raise SimulationError("The pipeline did not finish; Snakemake's messages above say why.")
    if target == "all" and config.report.exists():
        print(f"Open {config.report}")
