"""Finds columns by their names, which are compared in lower case and without punctuation."""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.cells import Cells

# A file from Windows with no other such letter cannot tell Å from the Ĺ of another code page.
ANGSTROMS = {"nm": 10.0, "um": 1e4, "μm": 1e4} | dict.fromkeys(
    ("a", "å", "ĺ", "ang", "angst", "angstrom", "angstroms", "ångström"), 1.0
)
PIXELS = ("", "px", "pix", "pixel", "pixels", "vox", "voxel", "voxels")
# The first that is there counts.
TOMOGRAM = (
    *("rlntomoname", "rlnmicrographname", "wrpsourcename"),
    *(
        stem + ending
        for stem in ("tomogram", "tomo", "micrograph", "tiltseries", "ts")
        for ending in ("", "name", "id", "number", "num")
    ),
)
_AXIS = re.compile(r"(?:coord|coordinate|pos|position)?([xyz])(?:coord|coordinate|pos|position)?")
# What sorts the picks of one tomogram.
_WITHIN_TOMOGRAM = re.compile("class|group|half|subset|object|contour|cage")


def plain(name: str) -> str:
    """Return a column's name as it is compared."""
    return re.sub(r"[\W_]+", "", re.sub(r"\s#\d+$", "", name).casefold())


def first(table: Cells, names: Sequence[str]) -> int | None:
    """Return the column of the first of these `plain` names that the table has."""
    header = [plain(name) for name in table.header]
    for name in (name for name in names if name in header):
        if header.count(name) > 1:
            raise InputError(
                f"{table.place()}: has two columns {table.header[header.index(name)]}."
            )
        return header.index(name)
    return None


def vector(table: Cells, pattern: str, parts: Sequence[str] = "xyz") -> list[int] | None:
    """Return the columns whose names are `pattern` with each part in it: all of them, or None."""
    columns = [first(table, [plain(pattern.format(part))]) for part in parts]
    if None in columns and set(columns) != {None}:
        absent = pattern.format(parts[columns.index(None)].title())
        raise InputError(f"{table.place()}: the column {absent} is missing.")
    return [column for column in columns if column is not None] or None


def stacked(table: Cells, columns: Sequence[int]) -> Floats:
    """Return the numbers of these columns, side by side."""
    return np.column_stack([table.numbers(column) for column in columns])


def axis_of(name: str) -> tuple[str, str] | None:
    """Return the axis and the unit that a name such as "x (nm)" or "pos_x" gives."""
    for unit in (*PIXELS, *ANGSTROMS):
        if match := _AXIS.fullmatch(plain(name).removesuffix(unit)):
            return match[1], unit
    return None


def chosen(table: Cells, wanted: Sequence[str | int]) -> list[int]:
    """Return the columns that a user gives by their names, or by their numbers from 0."""
    found = []
    for own in map(str, wanted):
        column = first(table, [plain(own)]) if plain(own) else None
        if column is None and own.isdecimal() and int(own) < len(table.header):
            column = int(own)
        if column is None:
            raise InputError(f"{table.place()}: {unknown('column', own, table.header)}")
        found.append(column)
    if len(found) not in (3, 4) or len(set(found)) < len(found):
        raise InputError("--columns takes different columns: x, y, z and perhaps the tomogram.")
    return found


def warn_of_groups(table: Cells, used: Sequence[int]) -> None:
    """Warn if another column than those `used` has so few values that it may name tomograms."""
    for column, cells in enumerate(zip(*table.rows, strict=True)):
        kinds, name = set(cells) - {""}, table.header[column]
        are_names = all(
            re.search(r"[^\W\d]\D*\d|\w{3}\D|[^\W\d]{3}|^\d+(\.0*)?$", k) for k in kinds
        )
        if column in used or _WITHIN_TOMOGRAM.search(plain(name)) or not are_names:
            continue
        if 1 < len(kinds) < len(cells) / 2:
            columns = ",".join(table.header[k] for k in (*used[:3], column))
            warnings.warn(
                f"{table.path}: all picks are taken to be in one tomogram. If the column {name!r} "
                f"tells tomograms apart, give --columns {columns!r}.",
                stacklevel=3,
            )
