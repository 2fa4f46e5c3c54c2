"""LAMMPS text dumps, read a frame at a time."""

import mmap
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats, Ints, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.io.text import number_table

_MARK = b"ITEM: TIMESTEP"
_HEADER_LINES = 9


@dataclass(frozen=True)
class Snapshot:
    """One frame, in the order of atom IDs, with the box's origin moved to zero."""

    place: str  # for error messages
    step: int
    origin: Floats
    box: Floats
    columns: dict[str, Floats]

    def has(self, names: str) -> bool:
        """Return whether it has all the columns in `names`, which spaces separate."""
        return set(names.split()) <= self.columns.keys()

    def table(self, names: str) -> Floats:
        """Return those columns, with a row for each atom or entry."""
        if not self.has(names):
            raise InputError(f"{self.place}: needs the columns {names}.")
        return np.column_stack([self.columns[name] for name in names.split()])

    def positions_and_images(self, needs_images: bool = True) -> tuple[Floats, Ints]:
        """Return positions inside the box, and the box lengths that make molecules whole."""
        if self.has("xu yu zu"):
            return wrap(self.table("xu yu zu") - self.origin, self.box)
        if self.has("xsu ysu zsu"):
            return wrap(self.table("xsu ysu zsu") * self.box, self.box)
        if self.has("xs ys zs"):
            positions, images = wrap(self.table("xs ys zs") * self.box, self.box)
        else:
            positions, images = wrap(self.table("x y z") - self.origin, self.box)
        if not (needs_images or self.has("ix iy iz")):
            return positions, images
        return positions, images + self.table("ix iy iz").astype(np.int64)


class Trajectory:
    """The whole frames that a dump file held when it was opened."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._edges: list[int] = []
        if not path.exists() or path.stat().st_size == 0:
            return
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            start = data.find(_MARK)
            if start < 0 and not _MARK.startswith(data[: len(_MARK)]):
                raise InputError(f"{path}: is not a LAMMPS text dump.")
            if re.search(rb"BOX BOUNDS (xy|abc)", data[: start + 200]):
                raise InputError(f"{path}: triclinic boxes are not supported.")
            while start >= 0:
                self._edges.append(start)
                start = data.find(_MARK, start + 1)
            # A run that is under way, or was killed, may end in part of a frame.
            if self._edges and _is_whole(data[self._edges[-1] :]):
                self._edges.append(len(data))
            else:
                warnings.warn(f"{path}: its last frame is cut off, and left out.", stacklevel=2)

    def __len__(self) -> int:
        return max(len(self._edges) - 1, 0)

    def __getitem__(self, index: int) -> Snapshot:
        index = range(len(self))[index]
        place = f"{self.path}, frame {index}"
        with self.path.open("rb") as file:
            file.seek(self._edges[index])
            block = file.read(self._edges[index + 1] - self._edges[index])
        if not _is_whole(block):
            raise InputError(f"{place}: has fewer rows than its header announces.")
        lines = block.decode(errors="replace").splitlines()
        if "xy" in lines[4] or "abc" in lines[4]:
            raise InputError(f"{place}: triclinic boxes are not supported.")
        low, high = number_table(lines[5:8], place, 6).T
        names, listed = lines[_HEADER_LINES - 1].split()[2:], lines[_HEADER_LINES:][: int(lines[3])]
        rows = (
            number_table(listed, place, _HEADER_LINES + 1) if listed else np.empty((0, len(names)))
        )
        if "id" not in names or len(names) != rows.shape[1]:
            raise InputError(f"{place}: needs an id column, and a name for each column.")
        rows = rows[np.argsort(rows[:, names.index("id")])]
        step = int(number_table(lines[1:2], place, 2)[0, 0])
        return Snapshot(place, step, low, high - low, dict(zip(names, rows.T, strict=True)))


def _is_whole(block: bytes) -> bool:
    count = block.split(b"\n", 4)[3:4]
    if not count or not count[0].strip().isdigit():
        return False
    return block.count(b"\n") >= _HEADER_LINES + int(count[0])
