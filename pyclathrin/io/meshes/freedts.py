"""The .tsi and .q files of FreeDTS and TS2CG. Both have a periodic box, and an ID in each row."""

import warnings
from pathlib import Path

import numpy as np

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.meshes.lines import Line, Lines
from pyclathrin.io.meshes.polygons import Polygons, flattened
from pyclathrin.io.text import read_text

BLOCKS = ("vertex", "triangle", "inclusion", "exclusion")


def read_q(path: Path) -> Polygons:
    lines = Lines(read_text(path))
    box, blocks = lines.next("the box"), []
    box.point(0, "the three lengths of the box")
    for what in ("vertices", "triangles"):
        header, expected = lines.next(f"the count of {what}"), f"only the count of {what}"
        if len(header.words) > 1:
            raise header.error(expected)
        blocks.append(list(lines.block(header.amount(0, expected), what, header)))
    lines.end()
    return _mesh(box, *blocks)


def read_tsi(path: Path) -> Polygons:
    lines, box = Lines(read_text(path)), None
    blocks: dict[str, list[Line]] = {}
    for line in lines:
        keyword = line.words[0].lower()
        if keyword in blocks:
            raise line.error(f"only one {keyword} block")
        if keyword in BLOCKS:
            count = line.amount(1, f"{keyword} and a count")
            blocks[keyword] = list(lines.block(count, f"{keyword} rows", line))
        elif keyword == "box":
            box = Line(line.number, line.words[1:])
        elif keyword in ("vector_fields", "vectorfield"):  # the last block, of FreeDTS 2
            warnings.warn(f"{path}: its vector fields are left out.", stacklevel=2)
            break
        elif keyword != "version":
            if keyword.isalpha():
                cause = unknown("block", keyword, ["version", "box", *BLOCKS])
                raise InputError(f"line {line.number}: {cause}")
            raise line.error("a new block, by the count of the last")
    if box is None or not {"vertex", "triangle"} <= set(blocks):
        raise InputError("needs a box line, a vertex block and a triangle block.")
    polygons = _mesh(box, blocks["vertex"], blocks["triangle"])
    if extras := [f"{name}s ({len(blocks[name])})" for name in BLOCKS[2:] if blocks.get(name)]:
        warnings.warn(f"{path}: its {' and '.join(extras)} are left out.", stacklevel=2)
    return polygons


def _mesh(box: Line, vertex_rows: list[Line], triangle_rows: list[Line]) -> Polygons:
    lengths = box.point(0, "the three lengths of the box")
    if min(lengths) <= 0:
        raise box.error("a box with positive lengths")
    rows: dict[int, int] = {}
    vertices, faces = [], []
    for row, line in enumerate(vertex_rows):
        if rows.setdefault(line.integers(0, 1, "a vertex: ID x y z")[0], row) != row:
            raise line.error("a vertex with an ID of its own")
        vertices.append(line.point(1, "a vertex: ID x y z"))
    for line in triangle_rows:
        _, *corners = line.integers(0, 4, "a triangle: its ID and those of three vertices")
        for stray in set(corners).difference(rows):
            raise InputError(f"line {line.number}: no vertex has the ID {stray}.")
        faces.append([rows[corner] for corner in corners])
    return Polygons(np.array(vertices), *flattened(faces), np.array(lengths))
