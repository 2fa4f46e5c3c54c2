"""PLY, as text or binary. Only positions and faces are kept."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.lines import Line, Lines
from pyclathrin.io.meshes.polygons import Polygons, flattened
from pyclathrin.io.text import read_text

BYTE_ORDERS = {"ascii": "=", "binary_little_endian": "<", "binary_big_endian": ">"}
TYPES = {
    name: code
    for code, names in {
        "i1": "char int8",
        "u1": "uchar uint8",
        "i2": "short int16",
        "u2": "ushort uint16",
        "i4": "int int32",
        "u4": "uint uint32",
        "i8": "int64",
        "u8": "uint64",
        "f4": "float float32",
        "f8": "double float64",
    }.items()
    for name in names.split()
}
CORNERS = ("vertex_indices", "vertex_index")


class _Element(NamedTuple):
    header: Line
    rows: int
    columns: dict[str, list[str]]  # a type, or those of a list's length and of its items


def read_ply(path: Path) -> Polygons:
    data = path.read_bytes()
    binary = re.match(rb"ply\b.*?\bformat\s+binary.*?\bend_header[ \t]*\r?\n", data[:100_000], re.S)
    lines = Lines(binary[0].decode("latin-1") if binary else read_text(path))
    elements = _header(lines)
    if not set("xyz") <= set(elements["vertex"].columns if "vertex" in elements else ()):
        raise InputError("the header has no element vertex with x, y and z.")
    columns = elements["face"].columns if "face" in elements else {}
    corners = next((name for name in CORNERS if len(columns.get(name, ())) == 2), None)
    if corners is None:
        raise InputError("the header has no element face with a list vertex_indices: no surface.")
    if not binary:
        return _text_body(lines, elements, corners)
    tables, offset = {}, binary.end()
    for name, element in elements.items():
        tables[name], offset = _binary_table(data, offset, element)
    if data[offset:].strip():
        raise InputError(f"byte {offset}: expected the end of the file, by the header's counts.")
    vertices = np.column_stack([tables["vertex"][axis] for axis in "xyz"]).astype(float)
    return Polygons(vertices, *flattened(tables["face"][corners]))


def _header(lines: Lines) -> dict[str, _Element]:
    if (first := lines.next("its first line")).words[0].lower() != "ply":
        raise first.error("ply")
    elements: dict[str, _Element] = {}
    order, columns = "=", {}
    while True:
        line = lines.next("end_header")
        match [word.lower() for word in line.words]:
            case ["end_header"]:
                return elements
            case ["comment" | "obj_info", *_]:
                pass
            case ["format", encoding, *_] if encoding in BYTE_ORDERS:
                order = BYTE_ORDERS[encoding]
            case ["element", name, _] if name not in elements:
                elements[name] = _Element(line, line.amount(2, "element NAME COUNT"), {})
                columns = elements[name].columns
            case ["property", kind, name] if kind in TYPES:
                columns[name] = [order + TYPES[kind]]
            case ["property", "list", size, kind, name] if {size, kind} <= set(TYPES):
                columns[name] = [order + TYPES[size], order + TYPES[kind]]
            case _:
                raise line.error("a format, element, property, comment or end_header")


def _text_body(lines: Lines, elements: dict[str, _Element], corners: str) -> Polygons:
    vertices, faces, places = [], [], []
    for name, element in elements.items():
        expected = f"a {name}: {' '.join(element.columns)}"
        for line in lines.block(element.rows, f"{name} rows", element.header):
            starts, end = {}, 0
            for column, kinds in element.columns.items():
                starts[column] = end
                end += 1 + (line.amount(end, expected) if len(kinds) == 2 else 0)
            if end != len(line.words):
                raise line.error(expected)
            if name == "vertex":
                position = Line(line.number, [line.words[starts[axis]] for axis in "xyz"])
                vertices.append(position.point(0, "x y z"))
            elif name == "face":
                size = line.amount(starts[corners], expected)
                faces.append(line.integers(starts[corners] + 1, size, expected))
                places.append(f"line {line.number}")
    lines.end()
    return Polygons(np.array(vertices), *flattened(faces), place=places.__getitem__)


def _binary_table(data: bytes, offset: int, element: _Element) -> tuple[dict[str, Any], int]:
    """Read runs of rows whose lists have the same lengths; most files have one run."""
    table: dict[str, list[Any]] = {name: [] for name in element.columns}
    left, run = element.rows if table else 0, 1
    try:
        while left:
            fields: list[Any] = []
            for name, kinds in element.columns.items():
                if len(kinds) == 2:
                    size = np.frombuffer(data, kinds[0], 1, offset + np.dtype(fields).itemsize)[0]
                    fields += [(f"{name} size", kinds[0]), (name, kinds[1], (int(size),))]
                else:
                    fields.append((name, kinds[0]))
            fitting = (len(data) - offset) // np.dtype(fields).itemsize
            rows = np.frombuffer(data, fields, max(min(left, 2 * run, fitting), 1), offset)
            run = len(rows)
            for size in (rows[field[0]] for field in fields if field[0] not in table):
                run = min([run, *np.flatnonzero(size != size[0])[:1].tolist()])
            for name, values in table.items():
                values += rows[name][:run].tolist()
            left, offset = left - run, offset + run * rows.itemsize
    except ValueError:
        raise InputError(
            f"line {element.header.number}: announces {element.rows} {element.header.words[1]} "
            f"rows, but the data end after {element.rows - left}."
        ) from None
    return table, offset
