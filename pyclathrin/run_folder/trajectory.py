"""LAMMPS text dumps, compressed or not, read a frame at a time."""

import math
import os
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from io import BufferedIOBase
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats, Ints, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.io.compressed import UNPACKERS, chunks, open_bytes
from pyclathrin.io.text import number_table, read_text
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import command_words
from pyclathrin.run_folder.dump_columns import QUATERNION, quaternion_columns

_MARK = b"ITEM: TIMESTEP"
_HEADER_LINES = 9
_HEADER_BYTES = 600
# What `dump_modify units yes time yes` puts before the mark.
_PREAMBLE = re.compile(rb"(?:ITEM: UNITS\s+\w+\s+)?(?:ITEM: TIME\s+(\S+)\s+)?\Z")
_PREAMBLE_BYTES = 100
_BOUNDS = re.compile(rb"BOX BOUNDS" + 3 * rb" +([pfsm]{2})" + 6 * rb"\s+([-+.\deE]+)" + rb"\s")
_GAP = 50.0  # between the images along an axis that is not periodic; beyond any model's range
_seeking = threading.Lock()


@dataclass(frozen=True)
class Snapshot:
    """One frame, in the order of atom IDs, with the box's origin moved to zero.

    Along an axis that is not periodic, the box is so long that nothing wraps or meets across it.
    """

    place: str  # for error messages
    step: int
    origin: Floats
    box: Floats
    columns: dict[str, Floats]
    time: float | None = None  # with `dump_modify time yes`
    bounds: Floats | None = None  # the lowest and the highest corner of LAMMPS's own box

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
    """The whole frames that a dump file held when it was opened.

    `type_labels` are those of types 1, 2, ..., for a dump that has labels for numbers. By default
    they are those of the run folder, or else numbered as they first appear.
    """

    def __init__(self, path: Path, type_labels: Sequence[str] = ()) -> None:
        packed = (path.with_name(path.name + ending) for ending in UNPACKERS)
        self.path = path if path.exists() else next(filter(Path.exists, packed), path)
        self._edges: list[int] = []
        self._low, self._high = [math.inf] * 3, [-math.inf] * 3  # of open axes, in any frame
        self._labels = list(type_labels)
        self._labels_are_known = bool(type_labels)
        self._quaternions: dict[tuple[str, ...], list[str] | None] = {}  # by the columns' names
        if self.path.exists() and self.path.stat().st_size > 0:
            self._index()

    def __len__(self) -> int:
        return max(len(self._edges) - 1, 0)

    def __getitem__(self, index: int) -> Snapshot:
        index = range(len(self))[index]
        place = f"{self.path}, frame {index}"
        preamble, mark, rest = self._block(index).partition(_MARK)
        if not _is_whole(block := mark + rest):
            raise InputError(f"{place}: has fewer rows than its header announces.")
        lines = block.decode(errors="replace").splitlines()
        if "xy" in lines[4] or "abc" in lines[4]:
            raise InputError(f"{place}: triclinic boxes are not supported.")
        columns, labels = _columns(lines, place)
        if labels is not None:
            columns["type"] = self._types(labels, index, place)
        if (names := tuple(columns)) not in self._quaternions and len(columns["id"]):
            self._quaternions[names] = quaternion_columns(self.path, columns)
        if parts := self._quaternions.get(names):
            columns |= {ours: columns[own] for ours, own in zip(QUATERNION, parts, strict=True)}
        low, high = number_table(lines[5:8], place, 6).T
        origin, box = low.copy(), high - low
        for axis, boundary in enumerate(lines[4].split()[3:6]):
            if boundary != "pp":
                origin[axis], box[axis] = self._opened(axis, columns, low[axis], high[axis])
        step = int(number_table(lines[1:2], place, 2)[0, 0])
        clock = re.findall(r"TIME\s+(\S+)", preamble.decode(errors="replace"))
        time = float(number_table(clock, place, 0)[0, 0]) if clock else None
        return Snapshot(place, step, origin, box, columns, time, np.array([low, high]))

    def _index(self) -> None:
        end, block = 0, b""
        for start, block in _blocks(self.path):
            header = block[:_HEADER_BYTES]
            if not self._edges and re.search(rb"BOX BOUNDS (xy|abc)", header):
                raise InputError(f"{self.path}: triclinic boxes are not supported.")
            self._edges.append(start)
            end = start + len(block)
            if b"pp pp pp" not in header and (bounds := _BOUNDS.search(header)):
                self._note_bounds(bounds.groups(), f"{self.path}, frame {len(self)}")
        # A run that is under way, or was killed, may end in part of a frame.
        if _is_whole(block[block.find(_MARK) :]):
            self._edges.append(end)
        else:
            warnings.warn(f"{self.path}: its last frame is cut off, and left out.", stacklevel=3)

    def _note_bounds(self, words: Sequence[bytes], place: str) -> None:
        limits = number_table([b" ".join(words[3:]).decode()], place, 6).reshape(3, 2)
        for axis, (low, high) in enumerate(limits):
            if words[axis][:1] in b"sm":
                # It follows the particles, a little late. Keep LAMMPS's coordinates if they fit.
                low = 0.0 if low >= 0 else low - 0.1 * (high - low)
            if words[axis] != b"pp":
                self._low[axis] = min(self._low[axis], low)
                self._high[axis] = max(self._high[axis], high)

    def _opened(
        self, axis: int, columns: dict[str, Floats], low: float, high: float
    ) -> tuple[float, float]:
        """Return the origin and length of an axis that is not periodic, and fit `columns` to them.

        All frames share them, so that a box that shrinks round the particles does not move these.
        """
        x = "xyz"[axis]
        scaled = {n: low + columns[n] * (high - low) for n in (f"{x}s", f"{x}su") if n in columns}
        places = [*scaled.values(), *(columns[n] for n in (x, f"{x}u") if n in columns)]
        origin = np.min(places, initial=min(self._low[axis], low))
        length = 2 * (max(self._high[axis], high) - origin) + _GAP
        columns |= {name: (values - origin) / length for name, values in scaled.items()}
        if f"i{x}" in columns:
            columns[f"i{x}"] = np.zeros_like(columns["id"])
        return float(origin), float(length)

    def _types(self, labels: list[str], index: int, place: str) -> Floats:
        if not self._labels and (system := self.path.with_name(layout.SYSTEM)).exists():
            for words in command_words(read_text(system)):
                self._labels += words[3::2] if words[:2] == ["labelmap", "atom"] else []
            self._labels_are_known = True
        if (strays := set(labels) - set(self._labels)) and self._labels_are_known:
            raise InputError(
                f"{place}: has the type label {min(strays)!r}, which its system lacks. "
                "Dump the types as numbers."
            )
        for earlier in range(index + 1) if strays else ():  # whichever frame is read first
            block = self._block(earlier)
            lines = block[block.find(_MARK) :].decode(errors="replace").splitlines()
            self._labels = list(dict.fromkeys(self._labels + (_columns(lines, place)[1] or [])))
        numbers = {label: number for number, label in enumerate(self._labels, 1)}
        return np.array([numbers[label] for label in labels], dtype=float)

    def _block(self, index: int) -> bytes:
        start, end = self._edges[index : index + 2]
        if self.path.suffix in UNPACKERS:
            version = (self.path.absolute(), self.path.stat().st_mtime_ns, os.getpid())
            return _unpacked(version, start, end)
        with self.path.open("rb") as file:
            file.seek(start)
            return file.read(end - start)


@lru_cache(maxsize=1)
def _unpacked(version: tuple[Path, int, int], start: int, end: int) -> bytes:
    with _seeking:
        stream = _kept_open(*version)
        stream.seek(start)
        return stream.read(end - start)


@lru_cache(maxsize=4)
def _kept_open(path: Path, _changed: int, _process: int) -> BufferedIOBase:
    """A compressed file seeks forwards cheaply, but backwards only by starting again."""
    return open_bytes(path)


def _blocks(path: Path) -> Iterator[tuple[int, bytes]]:
    """Yield where each frame starts, and its bytes. Only one is in memory at a time."""
    data, offset, searched, in_frame = bytearray(), 0, 0, False
    for chunk in chunks(path):
        data += chunk
        while (mark := data.find(_MARK, searched)) >= 0:
            before = data.find(b"ITEM: ", max(mark - _PREAMBLE_BYTES, 0), mark)
            preamble = _PREAMBLE.search(data, before, mark) if before >= 0 else None
            start = preamble.start() if preamble else mark
            if in_frame:
                yield offset, bytes(data[:start])
            del data[:start]
            offset, searched, in_frame = offset + start, mark - start + 1, True
        searched = max(searched, len(data) - len(_MARK))
        if not in_frame and len(data) > 100 * _HEADER_BYTES:
            break
    if in_frame:
        yield offset, bytes(data)
    elif len(data) > _PREAMBLE_BYTES or not b"ITEM: ".startswith(data[:6]):
        raise InputError(f"{path}: is not a LAMMPS text dump.")


def _columns(lines: list[str], place: str) -> tuple[dict[str, Floats], list[str] | None]:
    """Return a frame's columns of numbers, and its type labels if it has no numbers for types."""
    names, listed = lines[_HEADER_LINES - 1].split()[2:], lines[_HEADER_LINES:][: int(lines[3])]
    first = dict(zip(names, listed[0].split() if listed else [], strict=False))
    text: list[str] = [name for name in ("element", "typelabel") if name in first]
    text += ["type"] * first.get("type", "")[:1].isalpha()
    words: dict[str, Sequence[str]] = {}
    if text and all(len(line.split()) == len(names) for line in listed):
        words = dict(zip(names, zip(*map(str.split, listed), strict=True), strict=True))
        names = [name for name in words if name not in text]
        listed = [" ".join(row) for row in zip(*(words[name] for name in names), strict=True)]
    rows = number_table(listed, place, _HEADER_LINES + 1) if listed else np.empty((0, len(names)))
    if "id" not in names or len(names) != rows.shape[1]:
        raise InputError(f"{place}: needs an id column, and a name for each column.")
    order = np.argsort(rows[:, names.index("id")])
    labels = None if "type" in names else words.get("type") or words.get("typelabel")
    return dict(zip(names, rows[order].T, strict=True)), (
        [labels[row] for row in order] if labels else None
    )


def _is_whole(block: bytes) -> bool:
    count = block.split(b"\n", 4)[3:4]
    if not count or not count[0].strip().isdigit():
        return False
    return block.count(b"\n") >= _HEADER_LINES + int(count[0])
