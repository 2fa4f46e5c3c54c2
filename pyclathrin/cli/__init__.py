"""The `pyclathrin` command. Subcommands import what they need when they run, to start fast."""

import sys
import warnings

import typer

from pyclathrin.cli import cages, design, doctor, gpu, mesh, pictures, runs, tables, workflows
from pyclathrin.core.errors import InputError, SimulationError

app = typer.Typer(
    help="Coarse-grained protein coats and membranes in LAMMPS.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    runs.examples,
    runs.new,
    runs.ladder,
    runs.umbrella,
    runs.run,
    runs.branch,
    cages.cages,
    design.design,
    mesh.mesh,
    pictures.render,
    pictures.view,
    tables.measure,
    tables.plot,
):
    app.command()(command)
for workflow in (workflows.reproduce, workflows.sweep):
    app.command(context_settings={"allow_extra_args": True})(workflow)
app.command()(gpu.share_gpu)
app.command()(doctor.doctor)


def main() -> None:
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        app(prog_name="pyclathrin")
    except (InputError, SimulationError) as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error.filename or 'a file'}: {error.strerror or error}.")
