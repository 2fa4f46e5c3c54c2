"""Triangle meshes from the files of other programs."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.meshes import freedts, ply, simple, vtk_legacy, vtk_xml
from pyclathrin.io.meshes.polygons import Polygons, triangulated
from pyclathrin.surface.cleaning import cleaned, welded
from pyclathrin.surface.record import Surface

MeshSource = str | os.PathLike[str] | Surface

READERS: dict[str, Callable[[Path], Polygons]] = {
    ".obj": simple.read_obj,
    ".off": simple.read_off,
    ".ply": ply.read_ply,
    ".q": freedts.read_q,
    ".stl": simple.read_stl,
    ".tsi": freedts.read_tsi,
    ".vtk": vtk_legacy.read_legacy_vtk,
    ".vtp": vtk_xml.read_xml_vtk,
    ".vtu": vtk_xml.read_xml_vtk,
}


def read_mesh(path: str | os.PathLike[str]) -> Surface:
    """Return the mesh as the file has it, with polygons cut into triangles and an STL welded."""
    return read_numbered(path)[0]


def as_surface(source: MeshSource) -> Surface:
    """Return a surface, or the one in a file, `cleaned`."""
    if isinstance(source, Surface):
        return cleaned(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A mesh must be a path or a Surface, not a {type(source).__name__}.")
    with naming(source):
        return cleaned(*read_numbered(source))


@contextmanager
def naming(source: MeshSource) -> Iterator[None]:
    """Put the file's name, if `source` is one, before the InputErrors of this block."""
    try:
        yield
    except InputError as error:
        if isinstance(source, Surface) or str(error).startswith(
            (f"{Path(source)}:", f"{Path(source)},")
        ):
            raise
        mark = "," if str(error).startswith("line ") else ":"
        raise InputError(f"{Path(source)}{mark} {error}") from None


def read_numbered(source: str | os.PathLike[str]) -> tuple[Surface, Ints]:
    """Return what `read_mesh` does, and the file's face that each triangle comes from."""
    path = Path(source)
    suffix = path.suffix.lower()
    with naming(path):
        try:
            with path.open("rb") as stream:
                if not stream.read(1):
                    raise InputError("is empty.")
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.") from None
        if suffix not in READERS:
            raise unknown("mesh format", suffix, READERS)
        surface, faces = triangulated(READERS[suffix](path))
    return welded(surface) if suffix == ".stl" else surface, faces
