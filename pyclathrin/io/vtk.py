"""Series of surfaces for ParaView: a .pvd index, and a .vtu file for each frame."""

import base64
import os
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Finite, checked
from pyclathrin.io.meshes.vtk_cells import TRIANGLE
from pyclathrin.io.text import replace_text
from pyclathrin.surface.graphs import summed_by
from pyclathrin.surface.record import Surface


def write_vtk_series(
    path: str | os.PathLike[str], frames: Iterable[tuple[float, Surface, Mapping[str, ArrayLike]]]
) -> Path:
    """Write `NAME.pvd` and the folder `NAME_frames` from (time, surface, point data) frames.

    Point data have a number, or a row of them, for each vertex. If a frame is refused, an earlier
    series of that name stays as it was.
    """
    index = Path(path)
    if index.suffix.lower() != ".pvd":
        raise InputError(f"{index}: the name of a ParaView series must end in .pvd.")
    folder, entries = index.with_name(f"{index.stem}_frames"), []
    partials: list[Path] = []
    try:
        for number, (time, surface, point_data) in enumerate(frames):
            time = checked(f"The time of frame {number}", time, Finite)
            text, name = _frame_text(surface, point_data), f"{number:05d}.vtu"
            folder.mkdir(parents=True, exist_ok=True)
            partials.append(folder / f"{name}.partial")
            partials[-1].write_text(text, encoding="utf-8")
            file = quoteattr(f"{folder.name}/{name}")
            entries.append(f'<DataSet timestep="{time!r}" file={file}/>')
        if not entries:
            raise InputError(f"{index}: there are no frames to write.")
        for partial in partials:
            partial.replace(partial.with_suffix(""))
    finally:
        for partial in partials:
            partial.unlink(missing_ok=True)
    replace_text(index, _document("Collection", "", entries))
    return index


def _frame_text(surface: Surface, point_data: Mapping[str, ArrayLike]) -> str:
    points, triangles, originals = _cut_open(surface)
    columns = []
    for name, column in point_data.items():
        values, count = np.asarray(column), len(surface.vertices)
        if values.dtype.kind not in "biuf" or values.ndim > 2 or values.shape[:1] != (count,):
            raise InputError(
                f"The point data {name!r} must be numbers for {count} vertices, not "
                f"{values.dtype} of shape {values.shape}."
            )
        columns.append(_array(name, values[originals]))
    piece = [
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(triangles)}">',
        *_element("Points", [_array("Points", points)]),
        "<Cells>",
        _array("connectivity", triangles.ravel()),
        _array("offsets", 3 * np.arange(1, len(triangles) + 1)),
        _array("types", np.full(len(triangles), TRIANGLE, np.uint8)),
        "</Cells>",
        *_element("PointData", columns),
        "</Piece>",
    ]
    return _document("UnstructuredGrid", ' compressor="vtkZLibDataCompressor"', piece)


def _cut_open(surface: Surface) -> tuple[Floats, Ints, Ints]:
    """Return points, triangles, and the vertex that each point is an image of.

    Pieces are whole, with their centres in the box. Along an axis where the surface closes through
    the box, each triangle has its own centre in the box instead.
    """
    if surface.box is None:
        return surface.vertices, surface.triangles, np.arange(len(surface.vertices))
    box, piece, whole = surface.box, surface.piece_of_vertex, surface.whole_vertices
    centres = summed_by(piece, whole, 0) / np.bincount(piece)[:, None]
    whole = whole - box * np.floor(centres / box)[piece]
    sides = surface.side_vectors
    corners = whole[surface.triangles[:, :1]] + np.cumsum(sides, axis=1) - sides
    corners -= box * np.floor(corners.mean(axis=1, keepdims=True) / box) * surface.periodic_axes
    images = np.round((corners - whole[surface.triangles]) / box).astype(np.int64).reshape(-1, 3)
    keys = np.column_stack([surface.triangles.ravel(), images]) - [0, *images.min(axis=0)]
    packed = np.ravel_multi_index(tuple(keys.T), keys.max(axis=0) + 1)
    _, first, triangles = np.unique(packed, return_index=True, return_inverse=True)
    originals = surface.triangles.ravel()[first]
    return whole[originals] + box * images[first], triangles.reshape(-1, 3), originals


def _array(name: str, values: NDArray[Any]) -> str:
    kind = "Float64" if values.dtype.kind == "f" else "UInt8" if values.dtype == "u1" else "Int64"
    data = values.astype(np.dtype(kind.lower()).newbyteorder("<")).tobytes()
    packed = zlib.compress(data, 1)
    header = np.array([1, len(data), len(data), len(packed)], "<u4").tobytes()  # of one block
    width = f' NumberOfComponents="{values.shape[1]}"' if values.ndim == 2 else ""
    text = (base64.b64encode(header) + base64.b64encode(packed)).decode()
    return (
        f'<DataArray Name={quoteattr(name)} type="{kind}"{width} format="binary">{text}</DataArray>'
    )


def _element(tag: str, lines: list[str]) -> list[str]:
    return [f"<{tag}>", *lines, f"</{tag}>"]


def _document(kind: str, attributes: str, lines: list[str]) -> str:
    start = f'<VTKFile type="{kind}" version="0.1" byte_order="LittleEndian"{attributes}>'
    return "\n".join(['<?xml version="1.0"?>', start, *_element(kind, lines), "</VTKFile>\n"])
