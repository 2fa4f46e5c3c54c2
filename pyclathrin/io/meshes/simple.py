"""OBJ, OFF and STL, by trimesh. It passes over rows that are short or missing, so we look first."""

import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin._moved import moved_name
from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.lines import Line, Lines
from pyclathrin.io.meshes.polygons import Polygons, triangulated
from pyclathrin.io.text import read_text

STL_HEADER, _STL_FACET = 84, 50  # bytes; the header ends with the count of facets
_NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?"
_POINT = f"( {_NUMBER}){{3}}"


def read_obj(path: Path) -> Polygons:
    text = re.sub(r"/\S*", "", re.sub(r"\\[ \t]*\n", " ", read_text(path))).lower()
    lines = [line for line in Lines(text) if re.match(r"[vf]([-+\d,; ]|$)", line.text)]
    vertices, faces = ([line for line in lines if line.text[0] == kind] for kind in "vf")
    _require(vertices, rf"v{_POINT}( .*)?", "v x y z")
    _require(faces, r"f( -?[1-9]\d*){3,}", "f and the numbers of its vertices, which count from 1")
    for face in (f for f in faces if max(map(abs, map(int, f.words[1:]))) > len(vertices) > 0):
        raise face.error(f"vertices from 1 to {len(vertices)}")
    early = (face for face in faces if vertices and face.number < vertices[-1].number)
    _require(early, "[^-]*", "no negative numbers before the last vertex")
    points = [" ".join(line.words[:4]) for line in vertices]
    return _loaded("obj", [*points, *(line.text for line in faces)], len(points), len(faces))


def read_off(path: Path) -> Polygons:
    lines = Lines(re.sub(r"^\s*(ST)?C?N?OFF", "", read_text(path), count=1, flags=re.I | re.M))
    header = lines.next("the counts")
    points, count = (header.amount(k, "OFF, then the counts of vertices and faces") for k in (0, 1))
    vertices, faces = (
        [*lines.block(points, "vertices", header)],
        [*lines.block(count, "faces", header)],
    )
    lines.end()
    _require(vertices, rf"(?i){_NUMBER}( {_NUMBER}){{2}}( .*)?", "x y z")
    expected = "a count of three or more, and that many vertices"
    for line in faces:
        line.integers(1, max(line.amount(0, expected), 3), expected)
    rows = [" ".join(line.words[:3]) for line in vertices] + [line.text for line in faces]
    return _loaded("off", ["OFF", f"{points} {count} 0", *rows], points, count)


def read_stl(path: Path) -> Polygons:
    """The word "solid" proves nothing: binary files start with it too."""
    data = path.read_bytes()
    count = int.from_bytes(data[STL_HEADER - 4 : STL_HEADER], "little")
    room = max(len(data) - STL_HEADER, 0) // _STL_FACET
    if 0 < count == room:
        return _loaded("stl", data[: STL_HEADER + count * _STL_FACET], 3 * count, count)
    if b"\0" in data and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"the binary header announces {count} triangles, but {room} follow.")
    lines = list(Lines(read_text(path).lower()))
    corners = [line for line in lines if line.words[0] == "vertex"]
    _require(corners, f"vertex{_POINT}", "vertex x y z")
    count = sum(line.words[0] == "endloop" for line in lines)
    if len(corners) != 3 * count:
        raise InputError(f"has {len(corners)} corners, but {count} whole facets.")
    if not lines or lines[-1].words[0] not in ("endsolid", "end"):
        raise InputError(f"ends after {count} triangles without endsolid: it is cut short.")
    return _loaded("stl", ["solid", *(line.text for line in corners), "endsolid"], 3 * count, count)


def _require(lines: Iterable[Line], pattern: str, expected: str) -> None:
    for line in (line for line in lines if not re.fullmatch(pattern, line.text)):
        raise line.error(expected)


def _loaded(kind: str, content: bytes | list[str], vertices: int, faces: int) -> Polygons:
    import trimesh

    if not (vertices and faces):
        raise InputError(f"has {vertices} vertices and {faces} faces, so no surface.")
    data = content if isinstance(content, bytes) else "\n".join([*content, ""]).encode()
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), kind, process=False, maintain_order=True)
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(f"is not valid {kind.upper()}: {error}.") from None
    found = Polygons(np.array(mesh.vertices), mesh.faces.ravel(), np.full(len(mesh.faces), 3))
    if len(mesh.faces) > faces:  # trimesh cuts a polygon into a fan, which may fold over itself
        surface = triangulated(found)[0]
        for edge in surface.edges[np.abs(surface.folds) > np.radians(179)]:
            raise InputError(
                f"a polygon at vertex {edge[0]} is not convex. Save it as triangles, or as PLY."
            )
    return found


def __getattr__(name: str) -> Any:
    return moved_name(__name__, name)
