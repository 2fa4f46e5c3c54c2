"""pyclathrin cages."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from pyclathrin.cli.options import FrameIndex
from pyclathrin.errors import InputError


def cages(
    file: Annotated[
        Path, typer.Argument(help="A run folder, LAMMPS data file or XYZ file of hubs.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print a list of objects.")] = False,
    frame: FrameIndex = -1,
    cutoff: Annotated[
        float | None, typer.Option(help="For XYZ: link the hubs that are closer than this.")
    ] = None,
) -> None:
    """Name the cages and patches in a structure or run."""
    from pyclathrin.measure.cages import clusters
    from pyclathrin.measure.cages.graphs import describe

    parts = clusters(read_hubs(file, frame, cutoff))
    found = [describe(part) for part in parts if len(part) > 1]
    if as_json:
        print(json.dumps(found, indent=2))
        return
    for record in found:
        print(_sentence(record))
    if len(found) < len(parts):
        print(f"unlinked hubs: {len(parts) - len(found)}")


def read_hubs(file: Path, frame: int, cutoff: float | None) -> Any:
    """Return a system, whose links follow from its energies, or a graph from bare points."""
    from pyclathrin.io import folder as layout
    from pyclathrin.io.data_file import read_data_file
    from pyclathrin.io.text import read_text
    from pyclathrin.io.xyz import read_xyz
    from pyclathrin.measure.cages import graph_from_points
    from pyclathrin.model import Component

    in_run = (file.parent / layout.METADATA).exists()
    is_run = file.is_dir() or (in_run and file.name == layout.TRAJECTORY)
    if not is_run and "xlo xhi" not in " ".join(read_text(file)[:5000].split()):
        frames = read_xyz(file)
        if not -len(frames) <= frame < len(frames):
            raise InputError(f"{file}: has no frame {frame}, only 0 to {len(frames) - 1}.")
        try:
            return graph_from_points(frames[frame], cutoff)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    if cutoff is not None:
        raise InputError("--cutoff is for XYZ files: simulated links follow from their energy.")
    if is_run:
        from pyclathrin.run import load

        return load(file if file.is_dir() else file.parent).frame(frame)
    if in_run:
        return read_data_file(file, layout.RunFolder.open(file.parent).components)
    from pyclathrin.models.patchy import Triskelia

    return read_data_file(file, (Component("triskelia", Triskelia()),))


def _sentence(cage: dict[str, Any]) -> str:
    from pyclathrin.measure.cages.graphs import FACE_NAMES

    faces = ", ".join(
        f"{count} {FACE_NAMES.get(sides, f'{sides}-gons').removesuffix('s' * (count == 1))}"
        for sides, count in cage["faces"].items()
    )
    handedness = {True: ", chiral", False: ", achiral", None: ""}[cage["chiral"]]
    return (
        f"{cage['name'] or ('closed cage' if cage['closed'] else 'open patch')}: "
        f"{cage['size']} hubs; {faces or 'no faces'}; symmetry order {cage['symmetry_order']}"
        f"{handedness}; asphericity {cage['asphericity']:.4f}; key {cage['key']}"
    )
