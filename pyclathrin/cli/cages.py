"""pyclathrin cages."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from pyclathrin.cli.hubs import read_hubs
from pyclathrin.cli.options import FrameIndex
from pyclathrin.cli.outputs import require_writable
from pyclathrin.core.errors import InputError

MOST_NAMED = 4  # of the cages that an open one could be; the table and JSON have all


def cages(
    file: Annotated[
        Path,
        typer.Argument(help="A run folder, a LAMMPS data file, or a file of picked hubs."),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print a list of objects.")] = False,
    frame: FrameIndex = -1,
    cutoff: Annotated[
        float | None, typer.Option(help="For XYZ: link the hubs that are closer than this.")
    ] = None,
    pixel_size: Annotated[
        float | None,
        typer.Option(help="Ångströms per pixel, or per length unit of an XYZ file or a run."),
    ] = None,
    table: Annotated[Path | None, typer.Option(help="Write a CSV row for each cluster.")] = None,
    census: Annotated[
        Path | None, typer.Option(help="Write a CSV row for each kind of cage, with intervals.")
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z[,TOMOGRAM]", help="The columns of a table, by name or by number from 0."
        ),
    ] = None,
    volume: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z", help="A tomogram's sides in nm, if coordinates are fractions of them."
        ),
    ] = None,
) -> None:
    """Name the cages and patches in a structure, a run or tomograms."""
    from pyclathrin.measure.cages import clusters, tables
    from pyclathrin.measure.cages.graphs import survey

    outputs = [path.resolve() for path in (table, census) if path]
    if len({file.resolve(), *outputs}) <= len(outputs):
        raise InputError("--table, --census and the input must be different files.")
    for path in filter(None, (table, census)):
        require_writable(path, file, own_mark=b",format_version")
    graph = read_hubs(file, frame, cutoff, pixel_size, columns, volume)
    parts, unit = clusters(graph), graph.graph["unit"]
    found = [survey(part) | {"unit": unit} for part in parts if len(part) > 1]
    if table:
        _write(table, tables.from_records(found), unit)
    if census:
        _write(census, tables.tally(tables.from_records(found)), unit)
    if as_json:
        print(json.dumps(found, indent=2))
        return
    for record in sorted(found, key=lambda record: record["tomogram"]):
        print(_sentence(record))
    if len(found) < len(parts):
        print(f"unlinked hubs: {len(parts) - len(found)}")
    if "noise" in graph.graph and found:
        _print_census(tables.tally(tables.from_records(found)), graph.graph)


def _write(path: Path, table: Any, unit: str) -> None:
    from pyclathrin.io.csv_table import write_table
    from pyclathrin.measure.cages.tables import FORMAT_VERSION

    write_table(path, table.assign(unit=unit, format_version=FORMAT_VERSION))


def _print_census(kinds: Any, picks: dict[str, Any]) -> None:
    unit = " nm" * (picks["unit"] == "nm")
    print(
        f"\nlinks of {picks['link_length']:.3g}{unit}; noise of {picks['noise']:.2g}{unit} per axis"
    )
    for row in kinds.to_dict("records"):
        print(
            f"{row['count']} × {row['kind']}: {row['fraction']:.1%} (95% interval "
            f"{row['low']:.1%} to {row['high']:.1%}); edge {row['edge_length']:.3g}{unit}; "
            f"pucker {row['pucker']:.1f}°"
        )


def _sentence(cage: dict[str, Any]) -> str:
    from pyclathrin.measure.cages.graphs import FACE_NAMES

    faces = ", ".join(
        f"{count} {FACE_NAMES.get(sides, f'{sides}-gons').removesuffix('s' * (count == 1))}"
        for sides, count in cage["faces"].items()
    )
    handedness = {True: ", chiral", False: ", achiral", None: ""}[cage["chiral"]]
    where = f"{cage['tomogram']}: " if cage["tomogram"] else ""
    named, more = cage["could_be"][:MOST_NAMED], len(cage["could_be"]) - MOST_NAMED
    options = f"; could be {' or '.join(named)}" if named else ""
    options += f" or {more} more" * (more > 0)
    return (
        f"{where}{cage['name'] or ('closed cage' if cage['closed'] else 'open patch')}: "
        f"{cage['size']} hubs; {faces or 'no faces'}; symmetry order {cage['symmetry_order']}"
        f"{handedness}; asphericity {cage['asphericity']:.4f}; key {cage['key']}"
        f"{'; ambiguous' * cage['ambiguous']}{_curvature(cage)}{options}"
    )


def _curvature(cage: dict[str, Any]) -> str:
    if cage["closed"] or cage["closing_angle"] is None:
        return ""
    if cage["radius"] is None:
        return "; flat"
    high = "or more" if cage["cage_size_high"] is None else f"to {cage['cage_size_high']:.0f}"
    return (
        f"; radius {cage['radius']:.3g}{' nm' * (cage['unit'] == 'nm')}, as in a cage of "
        f"{cage['cage_size']:.0f} hubs ({cage['cage_size_low']:.0f} {high}); "
        f"closing angle {cage['closing_angle']:.0f}°"
    )
