"""PLY, as text or binary. Only positions and faces are kept.

Trimesh cannot read a binary file with triangles and quadrangles, so plyfile reads this format.
"""

import io
import re
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin._moved import moved_name
from pyclathrin.core.errors import InputError
from pyclathrin.io.meshes.lines import Lines
from pyclathrin.io.meshes.polygons import Polygons, flattened
from pyclathrin.io.text import read_text

CORNERS = ("vertex_indices", "vertex_index")


def read_ply(path: Path) -> Polygons:
    from plyfile import PlyData, PlyParseError

    data = path.read_bytes()
    stream: io.IOBase
    if binary := re.match(rb"ply\b.*?\bformat\s+binary.*?\bend_header", data[:100_000], re.S):
        stream = io.BytesIO(re.sub(rb"[\x80-\xff]", b"?", binary[0]) + data[binary.end() :])
    else:
        stream = io.StringIO("".join(f"{line.text}\n" for line in Lines(read_text(path))))
    try:
        tables = {element.name: element.data for element in PlyData.read(stream, mmap=False)}
    except (PlyParseError, ValueError, OverflowError, MemoryError, IndexError) as error:
        raise InputError(f"is not valid PLY: {error}.") from None
    if stream.read().strip():
        raise InputError("goes on after the rows that its header announces.")
    vertices, faces = (tables.get(name, np.empty(0, [])) for name in ("vertex", "face"))
    if not all(axis in vertices.dtype.names and vertices[axis].dtype != object for axis in "xyz"):
        raise InputError("the header has no element vertex with x, y and z.")
    for name in (name for name in CORNERS if name in faces.dtype.names):
        if faces[name].dtype == object:
            positions = np.column_stack([vertices[axis] for axis in "xyz"]).astype(float)
            return Polygons(positions, *flattened(faces[name]))
    raise InputError("the header has no element face with a list vertex_indices: no surface.")


def __getattr__(name: str) -> Any:
    return moved_name(__name__, name)
