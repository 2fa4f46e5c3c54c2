"""Legacy .vtk files with POLYDATA or an UNSTRUCTURED_GRID, as text or binary."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.lines import Line
from pyclathrin.io.meshes.polygons import Polygons
from pyclathrin.io.meshes.vtk_cells import POLYGON, STRIP, surface_cells
from pyclathrin.io.text import read_text

CELL_TYPES = {"VERTICES": 1, "LINES": 3, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP, "CELLS": 0}
TYPES = {"float": ">f4", "double": ">f8", "int": ">i4", "vtktypeint32": ">i4"}
TYPES |= {"long": ">i8", "vtktypeint64": ">i8", "vtkidtype": ">i4"}
SECTION = re.compile(
    rb"^[ \t]*(DATASET|POINTS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|CELLS|CELL_TYPES|OFFSETS|"
    rb"CONNECTIVITY|POINT_DATA|CELL_DATA)[ \t]+(.*)\n?",
    re.IGNORECASE | re.MULTILINE,
)


class _Sections:
    def __init__(self, path: Path) -> None:
        self.data = path.read_bytes()
        self.binary = bool(re.match(rb".*\n.*\n\s*BINARY\s", self.data, re.IGNORECASE))
        if not self.binary:
            self.data = re.sub("#.*", "", read_text(path).replace("−", "-")).encode()
        title = re.match(rb"(?s:.*?)^\s*(ASCII|BINARY)\s*$", self.data, re.I | re.MULTILINE)
        if title is None:
            raise InputError("is no legacy VTK file: its third line is neither ASCII nor BINARY.")
        self.position = title.end()

    def next(self) -> Line | None:
        if (match := SECTION.search(self.data, self.position)) is None:
            return None
        self.position = match.end()
        words = [match[1].decode().upper(), *match[2].decode("latin-1").split()]
        return Line(self.data.count(b"\n", 0, match.start()) + 1, words)

    def numbers(self, header: Line, count: int, kind: str) -> NDArray[Any]:
        if kind.lower() not in TYPES:
            raise header.error(f"one of the types {', '.join(TYPES)}")
        dtype = np.dtype(TYPES[kind.lower()])
        if self.binary:
            found = min(count, (len(self.data) - self.position) // dtype.itemsize)
            values = np.frombuffer(self.data, dtype, found, self.position)
            self.position += values.nbytes
        else:
            values = self._written_numbers(header, float if dtype.kind == "f" else np.int64)
        if len(values) != count:
            raise InputError(
                f"line {header.number}: {header.words[0]} needs {count} numbers, but "
                f"{len(values)} follow."
            )
        return values.astype(float if dtype.kind == "f" else np.int64)

    def _written_numbers(self, header: Line, kind: type) -> NDArray[Any]:
        end = re.compile(rb"^[ \t]*[A-Za-z_]{4}|\Z", re.MULTILINE).search(self.data, self.position)
        values: list[Any] = []
        text = self.data[self.position : end.start() if end else None].decode()
        for number, line in enumerate(text.split("\n"), header.number + 1):
            try:
                values += map(kind, line.split())
            except (ValueError, OverflowError):
                raise Line(number, line.split()).error(f"numbers of {header.words[0]}") from None
        return np.array(values)


def read_legacy_vtk(path: Path) -> Polygons:
    sections, points, types = _Sections(path), np.empty((0, 3)), []
    cells = [(np.empty(0, np.int64), np.empty(0, np.int64))]
    while (line := sections.next()) and not line.words[0].endswith("_DATA"):
        keyword, last = line.words[0], line.words[-1]
        if keyword == "DATASET":
            if last.upper() not in ("POLYDATA", "UNSTRUCTURED_GRID"):
                raise line.error("DATASET POLYDATA or UNSTRUCTURED_GRID")
        elif keyword == "POINTS":
            count = line.amount(1, "POINTS COUNT TYPE")
            points = sections.numbers(line, 3 * count, last).reshape(-1, 3)
        elif keyword == "CELL_TYPES":
            types = sections.numbers(line, line.amount(1, "CELL_TYPES COUNT"), "int").tolist()
        elif keyword in CELL_TYPES:
            cells.append(_cells(sections, line))
            types += [CELL_TYPES[keyword]] * len(cells[-1][1]) * (keyword != "CELLS")
    corners, sizes = map(np.concatenate, zip(*cells, strict=True))
    return surface_cells(points, corners, sizes, np.array(types, dtype=np.int64))


def _cells(sections: _Sections, header: Line) -> tuple[Ints, Ints]:
    count, total = (header.amount(k, f"{header.words[0]} COUNT SIZE") for k in (1, 2))
    if re.compile(rb"\s*OFFSETS", re.IGNORECASE).match(sections.data, sections.position):
        arrays = []  # since version 5
        for name, size in (("OFFSETS", count), ("CONNECTIVITY", total)):
            if (line := sections.next()) is None or line.words[0] != name:
                raise InputError(f"line {header.number}: these cells have no {name}.")
            arrays.append(sections.numbers(line, size, line.words[-1]))
        return arrays[1], np.diff(arrays[0])
    values, starts = sections.numbers(header, total, "int"), [0]
    while starts[-1] < total and values[starts[-1]] >= 0:
        starts.append(starts[-1] + 1 + int(values[starts[-1]]))
    if starts.pop() != total or len(starts) != count:
        raise InputError(f"line {header.number}: the numbers below are not {count} cells.")
    return np.delete(values, starts), values[starts]
