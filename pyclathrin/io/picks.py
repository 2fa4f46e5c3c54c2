"""Positions that were picked in tomograms, from RELION's STAR files and from CSV."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.io.cells import Cells
from pyclathrin.io.csv_table import read_table
from pyclathrin.io.star import read_star

ANGSTROMS = {"nm": 10.0, "um": 1e4, "μm": 1e4} | dict.fromkeys(
    ("a", "å", "ang", "angst", "angstrom", "angstroms", "ångström"), 1.0
)
PIXELS = ("", "px", "pix", "pixel", "pixels", "vox", "voxel", "voxels")
# Column names are compared in lower case, without punctuation. The first that is there counts.
TOMOGRAM = (
    "rlntomoname",
    "rlnmicrographname",
    *(
        stem + ending
        for stem in ("tomogram", "tomo", "micrograph", "tiltseries")
        for ending in ("", "name", "id", "number", "num")
    ),
)
PIXEL_SIZE = ("rlntomotiltseriespixelsize", "rlnimagepixelsize", "rlnpixelsize")
FARTHEST = 1e12  # beyond any tomogram in any unit, and far from where squares overflow
_AXIS = re.compile(r"(?:coord|coordinate|pos|position)?([xyz])(?:coord|coordinate|pos|position)?")


class Picks(NamedTuple):
    positions: Floats
    tomograms: list[str]  # of each position; empty names if the file has none
    unit: str  # "nm", or "unknown" if neither the file nor a pixel size gives one


def read_picks(path: str | os.PathLike[str], pixel_size: float | None = None) -> Picks:
    """Read a `.star` file, or else CSV. `pixel_size`, in Å, goes before the file's own."""
    path = Path(path)
    if pixel_size is not None:
        pixel_size = checked("The pixel size", pixel_size, Positive)
    if path.suffix.lower() == ".star":
        tables = read_star(path)
    else:
        tables = [read_table(path, _is_header, "coordinate columns such as x, y and z")]
    table, axes, scale = _coordinates(path, tables)
    optics = _Optics(table, tables)
    if scale is None:
        scale = optics.pixel_size(PIXEL_SIZE) if pixel_size is None else pixel_size
    elif pixel_size is not None:
        warnings.warn(
            f"{path}: the pixel size is not used, as {table.header[axes[0]]} is not in pixels.",
            stacklevel=2,
        )
    positions = np.column_stack([table.numbers(axis) for axis in axes])
    positions = positions * (1.0 if scale is None else scale) - _shifts(table, optics, scale)
    for row in np.flatnonzero(~(np.abs(positions).max(axis=1) < FARTHEST)):
        raise InputError(f"{table.place(int(row))}: the position is beyond {FARTHEST:g}.")
    tomograms = _tomograms(table)
    if scale is None:
        return Picks(positions, tomograms, "unknown")
    return Picks(positions / ANGSTROMS["nm"], tomograms, "nm")


def _tomograms(table: Cells) -> list[str]:
    if (column := _first(table, TOMOGRAM)) is not None:
        return table.texts(column)
    for name, cells in zip(table.header, zip(*table.rows, strict=True), strict=True):
        kinds = set(cells) - {""}
        if 1 < len(kinds) < len(cells) / 2 and all(re.search("[A-Za-z]{2}", k) for k in kinds):
            warnings.warn(
                f"{table.path}: all picks are taken to be in one tomogram. If the column {name!r} "
                "tells tomograms apart, call it tomogram.",
                stacklevel=3,
            )
    return [""] * len(table.rows)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub(r"\s#\d+$", "", name).casefold())


def _first(table: Cells, names: Sequence[str]) -> int | None:
    header = [_plain(name) for name in table.header]
    for name in (name for name in names if name in header):
        if header.count(name) > 1:
            raise InputError(
                f"{table.place()}: has two columns {table.header[header.index(name)]}."
            )
        return header.index(name)
    return None


def _vector(table: Cells, pattern: str, parts: Sequence[str] = "xyz") -> list[int] | None:
    columns = [_first(table, [_plain(pattern.format(part))]) for part in parts]
    if None in columns and set(columns) != {None}:
        absent = pattern.format(parts[columns.index(None)].title())
        raise InputError(f"{table.place()}: the column {absent} is missing.")
    return [column for column in columns if column is not None] or None


def _axis(name: str) -> tuple[str, str] | None:
    """Return the axis and the unit that a name such as "x (nm)" or "pos_x" gives."""
    for unit in (*PIXELS, *ANGSTROMS):
        if match := _AXIS.fullmatch(_plain(name).removesuffix(unit)):
            return match[1], unit
    return None


def _is_header(names: list[str]) -> bool:
    return sum(bool(_axis(name)) or _plain(name).startswith("rln") for name in names) > 1


def _coordinates(path: Path, tables: list[Cells]) -> tuple[Cells, list[int], Floats | float | None]:
    """Return the table of picks, its three columns, and their unit in Å: None for pixels."""
    found: list[tuple[Cells, list[int], float | None]] = []
    for table in tables:
        if centred := _vector(table, "rlnCenteredCoordinate{}Angst"):
            found.append((table, centred, 1.0))
        elif in_pixels := _vector(table, "rlnCoordinate{}"):
            found.append((table, in_pixels, None))
        elif named := sorted((a, k) for k, name in enumerate(table.header) if (a := _axis(name))):
            axes, units = zip(*(axis for axis, _ in named), strict=True)
            if axes != ("x", "y", "z") or len({ANGSTROMS.get(unit) for unit in units}) > 1:
                raise InputError(
                    f"{table.place()}: expected one coordinate column each for x, y and z, in one "
                    f"unit, but found {', '.join(table.header[k] for _, k in named)}."
                )
            found.append((table, [k for _, k in named], ANGSTROMS.get(units[0])))
    if not found:
        labels = ", ".join(name for table in tables for name in table.header)[:300]
        raise InputError(
            f"{path}: has no coordinate columns, such as rlnCoordinateX, Y and Z or "
            f"rlnCenteredCoordinateXAngst, Y and Z. Its columns are: {labels or 'none'}."
        )
    if len(found) > 1:
        raise InputError(f"{found[1][0].place()}: a second table has coordinates. Split the file.")
    if not found[0][0].rows:
        raise InputError(f"{found[0][0].place()}: the table of coordinates has no rows.")
    return found[0]


class _Optics:
    """Values that stand in a pick's own row, or in that of its optics group."""

    def __init__(self, picks: Cells, tables: list[Cells]) -> None:
        self.picks = picks
        self.groups = [
            table
            for table in tables
            if table is not picks and table.rows and _first(table, ["rlnopticsgroup"]) is not None
        ]

    def pixel_size(self, labels: Sequence[str]) -> Floats | None:
        for label in labels:
            if (size := self._column(label)) is not None:
                return size
        detector, magnification = map(self._column, ("rlndetectorpixelsize", "rlnmagnification"))
        if detector is None or magnification is None:
            return detector  # template matchers write the voxel's size in Å there
        return ANGSTROMS["um"] * detector / magnification

    def _column(self, label: str) -> Floats | None:
        for table in (self.picks, *self.groups):
            if (column := _first(table, [label])) is not None:
                values = table.numbers(column)
                for row in np.flatnonzero(values <= 0):
                    place, name = table.place(int(row)), table.header[column]
                    raise InputError(f"{place}: {name} must be positive, not {values[row]:g}.")
                return (values if table is self.picks else values[self._rows_in(table)])[:, None]
        return None

    def _rows_in(self, groups: Cells) -> list[int]:
        own, theirs = (_first(table, ["rlnopticsgroup"]) for table in (self.picks, groups))
        if own is None or theirs is None:
            if len(groups.rows) > 1:
                raise InputError(f"{self.picks.place()}: the column rlnOpticsGroup is missing.")
            return [0] * len(self.picks.rows)
        rows = {group: row for row, group in enumerate(groups.numbers(theirs).tolist())}
        wanted = self.picks.numbers(own).tolist()
        for row in (row for row, group in enumerate(wanted) if group not in rows):
            raise InputError(f"{self.picks.place(row)}: there is no optics group {wanted[row]:g}.")
        return [rows[group] for group in wanted]


def _shifts(table: Cells, optics: _Optics, scale: Floats | float | None) -> Floats | float:
    """Return what refinement found must be taken off each coordinate, in the same unit."""
    in_angstroms = _vector(table, "rlnOrigin{}Angst")
    columns = in_angstroms or _vector(table, "rlnOrigin{}")
    if not columns:
        return 0.0
    shifts = np.column_stack([table.numbers(column) for column in columns])
    if in_angstroms and scale is None and shifts.any():
        raise InputError(
            f"{table.place()}: the coordinates are in pixels and their shifts in Å, but there is "
            "no pixel size. Give --pixel-size."
        )
    if not in_angstroms and scale is not None:
        # They are in pixels of the subtomogram, which need not be those of the coordinates.
        own = optics.pixel_size(PIXEL_SIZE[1:])
        shifts = shifts * (scale if own is None else own)
    if angles := _vector(table, "rlnTomoSubtomogram{}", ("rot", "tilt", "psi")):
        degrees = np.column_stack([table.numbers(column) for column in angles])
        shifts = Rotation.from_euler("ZYZ", degrees, degrees=True).apply(shifts, inverse=True)
    return shifts
