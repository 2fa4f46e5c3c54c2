"""pyclathrin reproduce and sweep: the two commands that run Snakemake."""

import contextlib
import json
import re
import warnings
from pathlib import Path
from typing import IO, Annotated, Any
from urllib.parse import quote

import typer

from pyclathrin.cli.options import Settings, parse_settings
from pyclathrin.core.errors import InputError, SimulationError, unknown

Ranks = Annotated[int, typer.Option(min=1, help="MPI ranks for each simulation that can use them.")]
Profile = Annotated[str | None, typer.Option(help="slurm, or the folder of a Snakemake profile.")]
DryRun = Annotated[bool, typer.Option("--dry-run", "-n", help="Say what it would cost, and stop.")]


def reproduce(
    context: typer.Context,
    target: Annotated[
        str, typer.Argument(help="all, a paper or one output file; Snakemake options follow --.")
    ] = "all",
    scale: Annotated[str, typer.Option(help="demo, overnight or paper.")] = "demo",
    settings: Settings = None,
    ranks: Ranks = 1,
    profile: Profile = None,
    dry_run: DryRun = False,
) -> None:
    """Make the papers' figures and check their claims, in ./results."""
    options = list(context.args)
    if target.startswith("-"):  # no target was given before the Snakemake options
        target, options = "all", [target, *options]
    values = {"scale": scale, **parse_settings(settings)}
    _reproduce(target, values, ranks, [*_profile(profile), *options], dry_run)


def sweep(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A YAML file; Snakemake options follow --.")],
    ranks: Ranks = 1,
    profile: Profile = None,
    dry_run: DryRun = False,
) -> None:
    """Run an example or your own deck over a grid, into a table and a plot in ./results."""
    from pyclathrin.sweep import progress
    from pyclathrin.sweep.config import Sweep
    from pyclathrin.sweep.cost import forecast

    scan, options = Sweep.read(file), [*_profile(profile), *context.args]
    if paper := scan.settings.paper:
        values = {f"{paper}.{name}": json.dumps(own) for name, own in scan.paper_settings.items()}
        _reproduce(paper, {"scale": scan.settings.scale, **values}, ranks, options, dry_run)
    elif dry_run:
        print(forecast([run for _, run in scan.runs]))
    else:
        config = [f"sweep={quote(str(scan.file))}", f"ranks={ranks}"]
        # Whoever gives Snakemake more than a number of cores wants to hear from it.
        is_quiet = all(
            re.fullmatch(r"(--cores=?|--jobs=?|-[cj])?(\d*|all)", o) for o in context.args
        )
        try:
            with progress.shown(scan) if is_quiet else contextlib.nullcontext() as messages:
                _snakemake("analysis/sweep.smk", "tabulate", config, options, messages)
        finally:
            for warning in progress.warnings_of(scan):
                warnings.warn(warning, stacklevel=1)
        if (scan.folder / "table.csv").exists():
            series = "series.csv, series.png, " * bool(scan.series)
            print(f"The results are {series}table.csv, runs.csv and plot.png in {scan.folder}")


def _reproduce(
    target: str, values: dict[str, Any], ranks: int, options: list[str], dry_run: bool
) -> None:
    from pyclathrin.pipeline.config import load_config
    from pyclathrin.pipeline.cost import forecast, modelled

    config = load_config(values)
    plans = config.plans()  # a bad setting stops here, in plain words
    if "/" not in target and target not in ("all", *config.papers):
        raise unknown("target", target, ["all", *config.papers])
    if dry_run:
        tables = (str(config.folder / name) for name in ("findings.csv", "claims.csv"))
        everything = ("all", str(config.report), *tables)
        runs = {
            run.folder: run
            for paper, items in plans.items()
            for item in items
            if target in (*everything, paper, *config.outputs(paper, item))
            for run in item.runs
        }
        print(forecast(list(runs.values()), modelled))
        return
    nested: dict[str, dict[str, str]] = {}
    for name in [name for name in values if "." in name]:
        paper, _, setting = name.partition(".")
        nested.setdefault(paper, {})[setting] = values.pop(name)
    pairs = [f"{name}={value}" for name, value in (values | {"ranks": ranks}).items()]
    pairs += [f"{paper}={json.dumps(own)}" for paper, own in nested.items()]
    _snakemake("Snakefile", target, pairs, options)
    if target == "all" and config.report.exists():
        print(f"Open {config.report}")


def _profile(name: str | None) -> list[str]:
    from importlib.util import find_spec

    from pyclathrin.core.resources import workflow_folder

    if name == "slurm" and not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError("--profile slurm needs: pip install 'pyclathrin[cluster]'")
    folder = workflow_folder() / "profiles" / name if name == "slurm" else name
    return ["--profile", str(folder)] if folder else []


def _snakemake(
    snakefile: str,
    target: str,
    config: list[str],
    options: list[str],
    messages: IO[str] | None = None,
) -> None:
    from pyclathrin.core.resources import workflow_folder
    from pyclathrin.pipeline.supervisor import run_snakemake

    command = [target, "--config", *config]
    command += ["--snakefile", str(workflow_folder() / snakefile), "--rerun-incomplete"]
    command += ["--scheduler", "greedy"]
    command += [*(["--cores", "all"] if "--profile" not in options else []), *options]
    if run_snakemake(command, messages) != 0:
        if messages:
            from pyclathrin.sweep.progress import failure_in

            raise SimulationError(failure_in(Path(messages.name)))
        raise SimulationError(
            "The pipeline did not finish; Snakemake's messages above, or their logs, say why."
        )
