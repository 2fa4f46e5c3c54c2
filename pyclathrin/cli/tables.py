"""pyclathrin measure and plot."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pyclathrin.cli.options import Folder
from pyclathrin.cli.outputs import Output, checked_target
from pyclathrin.core.errors import InputError, unknown

if TYPE_CHECKING:
    import pandas as pd

    from pyclathrin.runs.run import Run

THERMO = "thermo"


class UnitSystem(StrEnum):
    REDUCED = "reduced"
    LAB = "lab"


UnitChoice = Annotated[UnitSystem, typer.Option(help="lab gives nm, s and pN/nm.")]
Every = Annotated[int, typer.Option(min=1, help="Take every so many frames or rows.")]


def measure(
    folder: Folder,
    function: Annotated[str, typer.Argument(help="Such as coat.shape, mine.py:depth or thermo.")],
    units: UnitChoice = UnitSystem.REDUCED,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A CSV file.")] = None,
    every: Every = 1,
) -> None:
    """Print a measure of each frame as CSV, or write it to a file."""
    from pyclathrin.io.csv_table import table_text, write_table
    from pyclathrin.runs.load import load

    run = load(folder)
    target = output and checked_target(folder, output, ".csv", own_mark=b"step")
    table = _table(run, function, units, every)[0]
    if target:
        write_table(target, table)
        print(f"Wrote {target}.")
    else:
        print(table_text(table), end="")
    if note := _time_note(run, units):
        print(note, file=sys.stderr)


def plot(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Runs to overlay.")],
    output: Output = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", "-y", help="Repeatable; by default all that are not constant."),
    ] = None,
    function: Annotated[
        str, typer.Option("--measure", help="Such as coat.shape or mine.py:depth.")
    ] = THERMO,
    units: UnitChoice = UnitSystem.REDUCED,
    every: Every = 1,
) -> None:
    """Plot the thermo columns or a measure of runs against time, or the free energy of windows."""
    from pyclathrin.engine.exchange.umbrella import SAMPLES
    from pyclathrin.runs.labels import reduced_label
    from pyclathrin.runs.load import load
    from pyclathrin.view.series import plot_series

    runs = {str(folder): load(folder) for folder in folders}
    if function == THERMO and any((folder / SAMPLES).exists() for folder in folders):
        _plot_free_energies(runs, folders[0], output, units)
        return
    default = folders[0] / ("thermo.png" if function == THERMO else "measure.png")
    target = checked_target(folders[0], output or default, ".png", ".pdf", ".svg")
    if units == UnitSystem.REDUCED and len({run.units.sigma_nm for run in runs.values()}) > 1:
        raise InputError("The runs have different lengths of sigma. Overlay them with --units lab.")
    tables = {}
    for name, run in runs.items():
        table, unit_of = _table(run, function, units, every)
        table = table.drop_duplicates("frame") if "frame" in table else table
        table = table.select_dtypes(["number", "bool"]).dropna(axis="columns", how="all")
        scale = run.units  # which reads the folder's decks
        tables[name] = table.rename(
            columns={own: reduced_label(own, unit_of.get(own), scale) for own in table}
        )
    clock = _shared_clock(list(tables.values()))
    notes = dict.fromkeys(_time_note(run, units) for run in runs.values())
    plot_series(tables, clock, _chosen(list(tables.values()), columns), " ".join(notes)).savefig(
        target
    )
    print(f"Wrote {target}.")


def _plot_free_energies(
    runs: dict[str, "Run"], first: Path, output: Path | None, units: UnitSystem
) -> None:
    from pyclathrin.view.profiles import plot_profiles

    target = checked_target(first, output or first / "free_energy.png", ".png", ".pdf", ".svg")
    plot_profiles(runs, in_nm=units == UnitSystem.LAB).savefig(target)
    print(f"Wrote {target}.")


def _table(
    run: "Run", function: str, units: UnitSystem, every: int
) -> tuple["pd.DataFrame", dict[str, str]]:
    """Return the table, and the units that the names of its columns do not give."""
    from pyclathrin.measure.by_name import function_of_frames
    from pyclathrin.measure.columns import declared_units

    is_lab = units == UnitSystem.LAB
    if function == THERMO:
        return (run.lab_thermo[::every], {}) if is_lab else (run.thermo[::every], run.thermo_units)
    if "." not in function and ":" not in function:
        raise InputError(
            f"{function!r} names no measure. Give one as coat.shape or mine.py:depth, or thermo."
        )
    of_frame = function_of_frames(function, Path())
    table = run.measure(of_frame, every, units=units.value)
    return table, {} if is_lab else {"time": "t0", **(declared_units(of_frame) or {})}


def _time_note(run: "Run", units: UnitSystem) -> str:
    if units == UnitSystem.REDUCED or not (note := run.units.time_note):
        return ""
    return f"Time is {note}." if run.units.time_s else f"There is no time in seconds: {note}."


def _bare(label: str) -> str:
    return label.partition(" (")[0]


def _shared_clock(tables: list["pd.DataFrame"]) -> str:
    """Runs whose times have different units share only their steps."""
    times = [next((name for name in table if _bare(name) == "time"), "step") for table in tables]
    if {*times} == {"time (s)", "time (s, mapped)"}:
        for table in tables:
            table.rename(columns={"time (s)": "time (s, mapped)"}, inplace=True)
        return "time (s, mapped)"
    clock = str(times[0]) if len(set(times)) == 1 else "step"
    if not all(clock in table for table in tables):
        raise InputError("A run has neither a step nor a time to plot against.")
    return clock


def _chosen(tables: list["pd.DataFrame"], wanted: list[str] | None) -> list[str]:
    import pandas as pd

    from pyclathrin.measure.columns import CLOCKS

    together = pd.concat(tables)
    labels = {_bare(name): name for name in together if _bare(name) not in CLOCKS}
    names = [name for listed in wanted or [] for name in listed.split(",")]
    if strays := [name for name in names if _bare(name) not in labels]:
        raise unknown("column", strays[0], labels)
    varying = [label for label in labels.values() if together[label].nunique() > 1]
    return [labels[_bare(name)] for name in names] or varying or list(labels.values())
