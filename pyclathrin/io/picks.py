"""Positions that were picked in tomograms, from the files of the programs that pick them.

The constants say how the columns of a table are recognised, by names in lower case and without
punctuation. `ANGSTROMS` has the size in Å of each unit of length that a name may state, and
`PIXELS` has the words that mean pixels. `TOMOGRAM` has the names of columns that tell tomograms
apart, and `PIXEL_SIZE` those of RELION's pixel sizes. A position beyond `FARTHEST` is refused.
"""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats, rows
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.io import xyz
from pyclathrin.io.cells import Cells
from pyclathrin.io.columns import (
    ANGSTROMS,
    PIXELS,
    TOMOGRAM,
    axis_of,
    chosen,
    first,
    plain,
    stacked,
    vector,
    warn_of_groups,
)
from pyclathrin.io.csv_table import content_lines, find_table
from pyclathrin.io.pick_tables import programs, relion
from pyclathrin.io.pick_tables.relion import PIXEL_SIZE
from pyclathrin.io.star import read_star

__all__ = ["ANGSTROMS", "FARTHEST", "PIXELS", "PIXEL_SIZE", "TOMOGRAM", "Picks", "read_picks"]

FARTHEST = 1e12  # beyond any tomogram in any unit, and far from where squares overflow
READERS = {".tbl": programs.read_dynamo, ".mod": programs.read_imod} | dict.fromkeys(
    (".pdb", ".ent", ".cif", ".mmcif"), programs.read_structure
)
# Names of coordinates, what stands for x, y and z in them, and their unit in Å: None for pixels.
_COORDINATES = (
    ("rlnCenteredCoordinate{}Angst", "xyz", 1.0),
    ("rlnCoordinate{}", "xyz", None),
    ("wrpCoordinate{}1", "xyz", 1.0),  # M
    ("orig_{}", "xyz", None),  # STOPGAP
    ("axis-{}", "210", None),  # napari
)


class _Fields(NamedTuple):
    positions: Floats
    tomograms: list[str]
    unit: str


class Picks(_Fields):
    """The positions that were picked in tomograms, as `read_picks` returns them.

    It unpacks into its first three attributes.

    Attributes
    ----------
    positions
        The position of each pick in `unit`, shape (N, 3).
    tomograms
        The name of each pick's tomogram. The names are empty if the file has none.
    unit
        "nm", or "unknown" if neither the file nor a pixel size gives a unit.
    orientations
        The quaternions (w, x, y, z) that turn the reference into each pick, shape (N, 4), or None
        if the file has no angles.
    """

    orientations: Floats | None = None


class _Coordinates(NamedTuple):
    table: Cells
    axes: list[int]
    angstroms: float | None  # in their unit; None for pixels
    tomogram: int | None = None


def read_picks(
    path: str | os.PathLike[str],
    pixel_size: float | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    volume: Sequence[float] | None = None,
) -> Picks:
    """Read the positions that a program has picked in tomograms.

    It reads the STAR files of RELION, Warp, M and STOPGAP, Dynamo's tables, IMOD's models, PDB and
    mmCIF files, and tables of text. Shifts that the file lists are applied to the positions. The
    manual's page "Cages in tomograms" gives the details of each format.

    Parameters
    ----------
    path
        The file. Its ending names the format, and any ending that is not known means a table of
        text.
    pixel_size
        The size of a pixel in Å. It is used in place of the file's own.
    columns
        The columns of x, y and z, and perhaps a fourth for the tomogram, by their names or by
        numbers from 0. By default they are found by their names.
    volume
        The three sides of the tomograms in nm, for coordinates that are fractions of them.

    Returns
    -------
    Picks
        The `positions`, shape (N, 3), in nm if their unit is known; the names of their `tomograms`;
        that `unit`; and the `orientations`, if the file has angles.

    Examples
    --------
    >>> import pandas as pd
    >>> pixels = pd.DataFrame({"x": [100, 130], "y": [200, 200], "z": [50, 50]})
    >>> pixels.to_csv("hubs.csv", index=False)
    >>> found = picks.read_picks("hubs.csv", pixel_size=5.0)
    >>> found.positions.tolist(), found.unit
    ([[50.0, 100.0, 25.0], [65.0, 100.0, 25.0]], 'nm')
    """
    path = Path(path)
    if pixel_size is not None:
        pixel_size = checked("The pixel size", pixel_size, Positive)
    tables = _tables(path, columns)
    table, axes, angstroms, tomogram = _coordinates(path, tables, columns)
    if tomogram is None and (tomogram := first(table, TOMOGRAM)) is None and not columns:
        warn_of_groups(table, axes)
    tomograms = [""] * len(table.rows) if tomogram is None else table.texts(tomogram)
    positions = stacked(table, axes)
    if shifts := vector(table, "shift_{}") or vector(table, "{}_shift"):
        positions += stacked(table, shifts)

    optics = relion.Optics(table, tables)
    scale: Floats | float | None = _sides(table, axes, positions, volume)
    scale = angstroms if scale is None else scale
    if scale is None and pixel_size is None:
        # Warp counts in the pixels of the images that it exports.
        labels = PIXEL_SIZE[tomograms[0].endswith(".tomostar") :]
        scale = optics.pixel_size((*labels, "pixelsize"))
    elif scale is None:
        scale = pixel_size
    elif pixel_size is not None:
        warnings.warn(
            f"{path}: the pixel size is not used, as {table.header[axes[0]]} is not in pixels.",
            stacklevel=2,
        )
    positions = positions * (1.0 if scale is None else scale) - relion.shifts_of(
        table, optics, scale
    )
    for row in np.flatnonzero(~(np.abs(positions).max(axis=1) < FARTHEST)):
        raise InputError(f"{table.place(int(row))}: the position is beyond {FARTHEST:g}.")
    if scale is None:
        picks = Picks(positions, tomograms, "unknown")
    else:
        picks = Picks(positions / ANGSTROMS["nm"], tomograms, "nm")
    try:
        turns = _orientations(table)
    except InputError as error:
        warnings.warn(f"{error} The picks' angles are not used.", stacklevel=2)
        return picks
    if turns is not None and turns.magnitude().any():  # a picker that finds none writes zeros
        picks.orientations = turns.as_quat(scalar_first=True)
    return picks


def _tables(path: Path, columns: Sequence[str | int] | None) -> list[Cells]:
    if (suffix := path.suffix.lower()) == ".star":
        return read_star(path)
    if suffix in READERS:
        return [READERS[suffix](path)]
    wanted = {plain(own) for own in map(str, columns or ()) if not own.isdecimal()}

    def is_header(names: list[str]) -> bool:
        known = (
            axis_of(name) or re.match(r"rln|wrp|orig[xyz]|axis\d", plain(name)) for name in names
        )
        return sum(map(bool, known)) > 1 or (bool(wanted) and wanted <= set(map(plain, names)))

    lines = content_lines(path)
    table = find_table(path, lines, is_header)
    if table is None and lines and xyz.has_header(path):
        if not columns or wanted:
            raise InputError(
                f"{path}: expected a header with coordinate columns such as x, y and z, or those "
                f"of --columns. Line {lines[0][0]} is {lines[0][1][:80]!r}."
            )
        table = find_table(path, lines, lambda names: len(names) > 2)
    return [(table or xyz.bare_table(path)).without_totals()]


def _coordinates(
    path: Path, tables: list[Cells], columns: Sequence[str | int] | None
) -> _Coordinates:
    if columns and tables:
        table = max(tables, key=lambda table: len(table.rows))
        own = chosen(table, columns)
        units = {_unit_of(table.header[column]) for column in own[:3]}
        if len(units) > 1:
            raise InputError(f"{table.place()}: the three --columns must be in one unit.")
        found = [_Coordinates(table, own[:3], units.pop(), *own[3:])]
    else:
        found = [known for table in tables if (known := _known_coordinates(table))]
    if not found:
        labels = ", ".join(name for table in tables for name in table.header)[:300]
        raise InputError(
            f"{path}: has no coordinate columns, such as rlnCoordinateX, Y and Z. Name them with "
            f"--columns. Its columns are: {labels or 'none'}."
        )
    if len(found) > 1:
        raise InputError(
            f"{found[1].table.place()}: a second table has coordinates. Split the file."
        )
    if not found[0].table.rows:
        raise InputError(f"{found[0].table.place()}: the table of coordinates has no rows.")
    return found[0]


def _unit_of(name: str) -> float | None:
    for pattern, parts, angstroms in _COORDINATES:
        if plain(name) in (plain(pattern.format(part)) for part in parts):
            return angstroms
    return ANGSTROMS.get((axis_of(name) or ("", plain(re.split(r"[\s_(\[]+", name)[-1])))[1])


def _known_coordinates(table: Cells) -> _Coordinates | None:
    if table.header == list(map(str, range(len(table.header)))):
        return _Coordinates(table, xyz.coordinate_columns(table), None)
    if first(table, ["axis3"]) is not None:
        raise InputError(
            f"{table.place()}: has more than three axes. Name x, y, z and the tomogram, as in "
            "--columns axis-3,axis-2,axis-1,axis-0."
        )
    for pattern, parts, angstroms in _COORDINATES:
        if axes := vector(table, pattern, parts):
            return _Coordinates(table, axes, angstroms)
    if not (named := sorted((a, k) for k, name in enumerate(table.header) if (a := axis_of(name)))):
        return None
    letters, units = zip(*(axis for axis, _ in named), strict=True)
    if letters != ("x", "y", "z") or len({ANGSTROMS.get(unit) for unit in units}) > 1:
        raise InputError(
            f"{table.place()}: expected one coordinate column each for x, y and z, in one unit, "
            f"but found {', '.join(table.header[k] for _, k in named)}. Choose with --columns."
        )
    return _Coordinates(table, [k for _, k in named], ANGSTROMS.get(units[0]))


def _sides(
    table: Cells, axes: list[int], positions: Floats, volume: Sequence[float] | None
) -> Floats | None:
    """Return the tomogram's sides in Å, if the positions are fractions of them, as Warp's are."""
    are_fractions = np.abs(positions - 0.5).max() <= 0.55 and positions.any()
    if volume is not None:
        if not are_fractions:
            raise InputError(f"{table.path}: --volume is for coordinates from 0 to 1.")
        sides = [checked("A side of --volume", side, Positive) for side in volume]
        return ANGSTROMS["nm"] * rows("--volume", [sides], 3)
    if are_fractions and plain(table.header[axes[0]]) == "rlncoordinatex":
        raise InputError(
            f"{table.place()}: the coordinates run from 0 to 1, so they are fractions of the "
            "tomogram. Give its sides in nm, as in --volume 350,470,200."
        )
    return None


def _orientations(table: Cells) -> Rotation | None:
    # Those of Dynamo, whose angles turn the pick into the reference; of STOPGAP; and of cryoCAT.
    for names in ("tdrot tilt narot", "phi the psi", "phi theta psi"):
        columns = [k for name in names.split() if (k := first(table, [name])) is not None]
        if len(columns) == 3:
            turns = Rotation.from_euler("zxz", stacked(table, columns), degrees=True)
            return turns.inv() if "narot" in names else turns
    return relion.orientations_of(table)
