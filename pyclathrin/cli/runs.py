"""pyclathrin examples, new, ladder, run and branch."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from pyclathrin.cli.options import Folder, FrameIndex, Settings, parse_settings
from pyclathrin.core.errors import InputError


def examples(example: Annotated[str | None, typer.Argument(metavar="[EXAMPLE]")] = None) -> None:
    """List the examples, or the knobs of one."""
    from pyclathrin.protocols.examples import all_examples, find_example

    if not example:
        for found in all_examples().values():
            print(f"{found.name + ':':<19}{found.summary}")
        return
    found = find_example(example)
    print(f"{found.name}: {found.summary} About {found.seconds} s on one core.")
    for name, knob in found.knobs.items():
        default = "" if knob.value is None else knob.value
        if isinstance(default, list):
            default = ",".join(map(str, default))
        print(f"    {f'{name}={default}':<23} {knob.description}")
    units = found.units({name: knob.value for name, knob in found.knobs.items()})
    if units.sigma_nm:
        print(f"Here sigma is {units.sigma_nm:g} nm. A knob with a unit also takes a quantity.")


def new(
    example: Annotated[str, typer.Argument(help="A name, or a Python file of your own.")],
    folder: Folder,
    settings: Settings = None,
) -> None:
    """Write a run folder from an example."""
    from pyclathrin.protocols.examples import find_example

    find_example(example).write(folder, parse_settings(settings))
    print(f"Wrote {folder}. Start it with: pyclathrin run {shlex.quote(str(folder))}")


def ladder(
    folder: Folder,
    parameter: Annotated[
        str, typer.Argument(help="Of the model or the deck, such as c_rod or tension.")
    ],
    values: Annotated[
        list[str], typer.Argument(help="One for each replica; after -- if negative.")
    ],
    component: Annotated[
        str | None, typer.Option(help="Whose parameter it is, in a system of several.")
    ] = None,
    second: Annotated[
        str | None,
        typer.Option(metavar="NAME=VALUE,VALUE...", help="Another parameter, for a grid."),
    ] = None,
    swap_every: Annotated[int, typer.Option(help="Steps between swaps.")] = 2000,
    tune_steps: Annotated[int, typer.Option(help="Steps spent evening out the acceptance.")] = 0,
    weight_steps: Annotated[int, typer.Option(help="Steps spent on multicanonical weights.")] = 0,
) -> None:
    """Make a new run folder a replica exchange between values of a parameter."""
    from pyclathrin.engine.exchange.ladder import add_ladder

    name, equals, listed = (second or "").partition("=")
    if second is not None and not equals:
        raise InputError(f"--second cannot be {second!r}: write it as NAME=VALUE,VALUE.")
    others = listed.split(",")
    add_ladder(
        folder,
        parameter,
        values,
        component=component,
        second=(name, others) if second else None,
        swap_every=swap_every,
        tune_steps=tune_steps,
        weight_steps=weight_steps,
    )
    count = len(values) * len(others)
    print(f"{folder}: has {count} replicas. `pyclathrin run --ranks N` shares them out.")


def umbrella(
    folder: Folder,
    coordinate: Annotated[
        str, typer.Argument(help='Such as "distance(0, 1)", "height(cargo)" or "radius()".')
    ],
    values: Annotated[
        list[str], typer.Argument(help="The centre of each window; after -- if negative.")
    ],
    spring: Annotated[str, typer.Option(help="Of the bias K x^2 / 2, in kT/sigma^2.")],
    swap_every: Annotated[int, typer.Option(help="Steps between swaps.")] = 500,
    settle_steps: Annotated[
        int | None, typer.Option(help="Steps that are not recorded; by default a fifth.")
    ] = None,
    via: Annotated[str | None, typer.Option(help="Where all windows go first.")] = None,
) -> None:
    """Make a new run folder a set of umbrella windows, for the free energy along a coordinate."""
    from pyclathrin.protocols.umbrella import add_umbrella

    add_umbrella(
        folder,
        coordinate,
        values,
        spring,
        swap_every=swap_every,
        settle_steps=settle_steps,
        via=via,
    )
    print(
        f"{folder}: has {len(values)} windows. After `pyclathrin run`, `plot` draws their result."
    )


def run(
    folder: Folder,
    ranks: Annotated[int, typer.Option(help="MPI ranks.")] = 1,
    threads: Annotated[int, typer.Option(help="Threads per rank.")] = 1,
    settings: Settings = None,
) -> None:
    """Run a folder, or go on from its checkpoint. Ctrl-C stops it at a checkpoint."""
    from rich import progress
    from rich.console import Console

    from pyclathrin.engine.runner import run_folder
    from pyclathrin.run_folder import rates

    console = Console(stderr=True)
    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)

        def show(step: int, last: int | None) -> None:
            bar.update(task, completed=step, total=last)

        run_folder(folder, parse_settings(settings), ranks, threads, show)
    if (folder / rates.TABLE).exists():
        print(rates.summary(rates.read_rates(folder)))
        print(f"{folder}: finished. The table is in {rates.TABLE}.")
    elif step := bar.tasks[0].completed:
        print(f"{folder}: finished at step {step:.0f}.")
    else:  # the screen's thermo table may lack the step, or have another layout
        print(f"{folder}: finished.")


def branch(
    source: Annotated[Path, typer.Argument(metavar="FROM", help="A run folder.")],
    target: Annotated[Path, typer.Argument(metavar="TO", help="The new folder.")],
    frame: FrameIndex = -1,
    settings: Settings = None,
) -> None:
    """Write a run folder that goes on from a frame, with the same deck and new values."""
    from pyclathrin.protocols.branching import write_branch

    write_branch(source, target, frame, parse_settings(settings))
    print(f"Wrote {target}. Start it with: pyclathrin run {shlex.quote(str(target))}")
