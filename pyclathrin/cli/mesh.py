"""pyclathrin mesh."""

import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyclathrin.cli.options import FrameIndex
from pyclathrin.cli.outputs import require_writable
from pyclathrin.core.errors import InputError

if TYPE_CHECKING:
    from pyclathrin.surface import Surface


def mesh(
    file: Annotated[
        Path, typer.Argument(help="A run folder, or a PLY, OBJ, OFF, STL, VTK, .tsi or .q file.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print one object.")] = False,
    frame: FrameIndex = -1,
    vtk: Annotated[
        Path | None,
        typer.Option(metavar="OUT.pvd", help="Export all frames with curvatures, for ParaView."),
    ] = None,
) -> None:
    """Check a triangle mesh, and give its topology, area and volume."""
    from pyclathrin.io.mesh_files import naming, read_numbered
    from pyclathrin.io.vtk import write_vtk_series
    from pyclathrin.measure.surfaces import curvatures
    from pyclathrin.runs.load import load
    from pyclathrin.surface import cleaned

    if vtk is not None:
        if file.resolve().parent == vtk.resolve().with_name(f"{vtk.stem}_frames"):
            raise InputError(f"{file}: is a frame of {vtk}. Nothing was overwritten.")
        if vtk.exists():
            require_writable(vtk, file)
    if file.is_dir():
        run = load(file)
        chosen = run.frame(frame)
        with naming(file):
            given = surface = chosen.surface
        series = ((f.time if math.isfinite(f.time) else f.step, f.surface) for f in run.frames)
    else:
        if frame not in (0, -1):
            raise InputError(f"{file}: has no frame {frame}; --frame is for run folders.")
        given, face_numbers = read_numbered(file)
        with naming(file):
            surface = cleaned(given, face_numbers)
        series = ((0.0, only) for only in [surface])
    if vtk is not None:
        write_vtk_series(vtk, ((time, each, dict(curvatures(each))) for time, each in series))
    record = _record(surface, given)
    print(json.dumps(record, indent=2) if as_json else _table(record))


def _record(surface: "Surface", given: "Surface") -> dict[str, Any]:
    from pyclathrin.measure.surfaces import geometry

    measures, lengths = asdict(geometry(surface)), surface.edge_lengths
    return {
        "vertices": len(surface.vertices),
        "edges": len(surface.edges),
        "faces": len(surface.triangles),
        "boundary_edges": len(surface.boundary_edges),
        **{name: None if math.isnan(value) else value for name, value in measures.items()},
        "periodic": [
            axis for axis, closes in zip("xyz", surface.periodic_axes, strict=True) if closes
        ],
        "min_edge": float(lengths.min()),
        "mean_edge": float(lengths.mean()),
        "max_edge": float(lengths.max()),
        "min_degree": int(surface.degrees.min()),
        "max_degree": int(surface.degrees.max()),
        "removed_vertices": len(given.vertices) - len(surface.vertices),
        "removed_faces": len(given.triangles) - len(surface.triangles),
    }


def _table(record: dict[str, Any]) -> str:
    def text(value: Any) -> str:
        if isinstance(value, list):
            return " ".join(value) or "no"
        return (
            "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
        )

    width = max(map(len, record))
    return "\n".join(f"{name:{width}}  {text(value)}" for name, value in record.items())
