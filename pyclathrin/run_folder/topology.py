"""The file in which fix topology records the bonds, the angles and the types of each frame."""

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pyclathrin.core.additions import Body
from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.io.text import number_table

TITLE = "Topology of each frame, from pyclathrin, format 1"
_WIDTHS = {"types": 3, "masses": 6, "bonds": 3, "angles": 4}


class Table(NamedTuple):
    """Where some rows of numbers are in the file."""

    kind: str
    start: int
    size: int  # in bytes


class Entry(NamedTuple):
    """What held when one frame was written."""

    step: int
    model_atoms: int
    added_atoms: int  # those of the deck's own types
    bonds: Table | None  # None if they are in a dump of their own
    angles: Table | None


class Topology:
    """The whole entries that the file held when it was opened. Tables are read when asked for.

    Attributes
    ----------
    entries
        One for each frame, and some for steps at which the trajectory wrote none.
    type_counts
        The numbers of types of atoms, bonds and angles.
    bodies
        The mass and shape of each of the deck's own types that has had atoms, by its number.
    uneven_types
        Those of them whose atoms differ in that, among each other or in time.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.entries: list[Entry] = []
        self.type_counts = (0, 0, 0)
        self.bodies: dict[int, Body] = {}
        self.uneven_types: set[int] = set()
        self._stamp = path.stat().st_mtime_ns
        latest: dict[str, Table] = {}
        with path.open("rb") as file:
            title = file.readline().decode(errors="replace")
            if title.endswith("\n") and title.strip() != TITLE:
                newer = title.startswith(TITLE[:-1])
                cause = "is newer; upgrade pyclathrin" if newer else "is not that of fix topology"
                raise InputError(f"{path}, line 1: this format {cause}.")
            end = os.fstat(file.fileno()).st_size
            while (line := file.readline()).endswith(b"\n"):
                try:
                    kind, *words = line.decode().split()
                    if kind == "frame":
                        self.entries.append(_entry(words, latest))
                        continue
                    latest[kind] = table = _table(kind, file.tell(), words)
                except (ValueError, KeyError):
                    place = f"{path}, byte {file.tell() - len(line)}"
                    raise InputError(f"{place}: is damaged; delete it to go without.") from None
                if file.seek(table.size, os.SEEK_CUR) > end:
                    break  # a run that is under way, or was killed
                self._note(table)

    def rows(self, table: Table) -> Floats:
        """Return the numbers of `table`. Those of a bond or angle are its type and its atoms."""
        return _rows(self.path, self._stamp, table)

    def _note(self, table: Table) -> None:
        if table.kind == "types":
            atoms, bonds, angles = map(int, self.rows(table).ravel())
            self.type_counts = (atoms, bonds, angles)
        elif table.kind == "masses":
            for number, mass, x, y, z, is_even in self.rows(table).tolist():
                body = Body(mass, (x, y, z))
                if self.bodies.setdefault(int(number), body) != body or not is_even:
                    self.uneven_types.add(int(number))


def _table(kind: str, start: int, words: list[str]) -> Table:
    (size,) = map(int, words)
    if kind not in _WIDTHS or size < 0 or (kind == "types" and size == 0):
        raise ValueError(kind)
    return Table(kind, start, size)


def _entry(words: list[str], latest: dict[str, Table]) -> Entry:
    step, model_atoms, added_atoms, bonds, angles = words
    return Entry(
        int(step),
        int(model_atoms),
        int(added_atoms),
        None if bonds == "dump" else latest["bonds"],
        None if angles == "dump" else latest["angles"],
    )


@lru_cache(maxsize=4)  # most frames share their tables; the stamp tells a file that was rewritten
def _rows(path: Path, _stamp: int, table: Table) -> Floats:
    with path.open("rb") as file:
        file.seek(table.start)
        lines = file.read(table.size).decode(errors="replace").splitlines()
    place, width = f"{path}, the {table.kind} at byte {table.start}", _WIDTHS[table.kind]
    rows = number_table(lines, place, 1) if lines else np.empty((0, width))
    if rows.shape[1] != width or (table.kind == "types" and len(rows) != 1):
        raise InputError(f"{place}: is damaged; delete the file to go without.")
    return rows
