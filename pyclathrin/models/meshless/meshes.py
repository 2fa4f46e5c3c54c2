"""A meshless membrane in the shape of a triangle mesh."""

from typing import Any

import numpy as np

from pyclathrin.io.mesh_files import MeshSource, as_surface, naming
from pyclathrin.models.meshless.builders import (
    FEWEST_PARTICLES,
    MARGIN,
    Sites,
    checked_size,
    populate,
)
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE
from pyclathrin.surface.fitting import fit_edges, scaled
from pyclathrin.surface.smoothing import without_voxel_steps
from pyclathrin.system import System

SHORTEST, LONGEST = 0.75, 1.3  # mean edges: no hard overlaps, and no gaps for a pore to start in


def from_mesh(
    mesh: MeshSource,
    n: int | None = None,
    *,
    rods: int = 0,
    inclusions: int = 0,
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return about `n` particles on a mesh file or `Surface`, scaled to the tensionless area.

    `n` is by default the mesh's number of vertices. Directors follow the normals, and rods run in
    all directions. Along an axis where the mesh does not close through its box, it gets room.
    """
    surface = without_voxel_steps(as_surface(mesh))
    n = checked_size(max(len(surface.vertices), FEWEST_PARTICLES) if n is None else n)
    with naming(mesh):
        surface = fit_edges(surface, 1.0, SHORTEST, LONGEST, n)
    # A particle has the area of two triangles; those on a rim have some of theirs outside it.
    area = AREA_PER_PARTICLE * len(surface.triangles) / 2
    surface = scaled(surface, np.sqrt(area / surface.area))

    positions = surface.whole_vertices
    box = np.ceil(np.full(3, 2 * np.ptp(positions, axis=0).max() + MARGIN))
    if surface.box is not None:
        box = np.where(surface.periodic_axes, surface.box, box)
    centred = positions + (box - positions.min(axis=0) - positions.max(axis=0)) / 2
    positions = np.where(surface.periodic_axes, surface.wrapped(positions), centred)
    sites = Sites(positions, surface.vertex_normals, box, for_rods=None)
    return populate(sites, rods, inclusions, seed, parameters, "n")
