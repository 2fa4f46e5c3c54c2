"""OBJ, OFF and STL."""

import re
from pathlib import Path

import numpy as np

from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.lines import Line, Lines
from pyclathrin.io.meshes.polygons import Polygons, flattened
from pyclathrin.io.text import read_text

STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
STL_HEADER = 84  # bytes, with the count of facets


def read_obj(path: Path) -> Polygons:
    vertices, faces, places = [], [], []
    # A backslash joins two lines; the line break moves behind them to keep the numbering.
    text = re.sub(
        r"\\[ \t]*\n(?:.*\\[ \t]*\n)*.*",
        lambda match: re.sub(r"\\[ \t]*\n", " ", match[0]) + "\n" * match[0].count("\n"),
        read_text(path),
    )
    for line in Lines(text):
        keyword = line.words[0].lower()
        if keyword == "v":
            vertices.append(line.point(1, "v x y z"))
        elif keyword == "f":
            bare = Line(line.number, [word.partition("/")[0] for word in line.words])
            expected = "f and the numbers of its vertices, which count from 1"
            if 0 in (corners := bare.integers(1, len(bare.words) - 1, expected)):
                raise line.error(expected)
            faces.append([k - 1 if k > 0 else len(vertices) + k for k in corners])
            places.append(f"line {line.number}")
        elif re.match(r"[vf][-+\d,;]", keyword):
            raise line.error("blanks between the words")
    return Polygons(np.array(vertices), *flattened(faces), place=places.__getitem__)


def read_off(path: Path) -> Polygons:
    lines = Lines(read_text(path))
    header = lines.next("its first line")
    if match := re.fullmatch(r"(?:ST)?C?N?OFF(\d*)", header.words[0].upper()):
        rest = match[1].split() + header.words[1:]  # some programs put the counts on this line
        header = Line(header.number, rest) if rest else lines.next("the counts")
    points, count = (header.amount(k, "OFF, then the counts of vertices and faces") for k in (0, 1))
    vertices = [line.point(0, "x y z") for line in lines.block(points, "vertices", header)]
    rows, expected = list(lines.block(count, "faces", header)), "a count, and that many vertices"
    faces = [line.integers(1, line.amount(0, expected), expected) for line in rows]
    lines.end()
    return Polygons(np.array(vertices), *flattened(faces), place=lambda k: f"line {rows[k].number}")


def read_stl(path: Path) -> Polygons:
    """The word "solid" proves nothing: binary files start with it too."""
    data = path.read_bytes()
    count = int.from_bytes(data[STL_HEADER - 4 : STL_HEADER], "little")
    room = (len(data) - STL_HEADER) // STL_FACET.itemsize
    if 0 < count <= room:
        corners = np.frombuffer(data, STL_FACET, count, STL_HEADER)["corners"].astype(float)
        if count < room:
            raise InputError(f"the binary header announces {count} triangles, but {room} follow.")
    elif b"\0" in data and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(
            f"the binary header announces {count} triangles, but {max(room, 0)} follow."
        )
    else:
        corners = np.array(_text_facets(Lines(read_text(path))))
    vertices = corners.reshape(-1, 3)
    return Polygons(vertices, np.arange(len(vertices)), np.full(len(vertices) // 3, 3))


def _text_facets(lines: Lines) -> list[list[float]]:
    points, closed, keyword = [], 0, "endsolid"
    for line in lines:
        keyword = line.words[0].lower()
        if keyword == "vertex":
            points.append(line.point(1, "vertex x y z"))
        elif keyword == "endloop":
            if len(points) != closed + 3:
                raise line.error("three vertices above this line")
            closed += 3
        elif keyword not in ("solid", "facet", "outer", "endfacet", "endsolid", "end", "color"):
            raise line.error("solid, facet, outer loop, vertex or the end of one")
    if keyword not in ("endsolid", "end") or len(points) != closed:
        raise InputError(f"ends after {closed // 3} triangles without endsolid: it is cut short.")
    return points
