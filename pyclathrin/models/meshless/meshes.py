"""A meshless membrane in the shape of a triangle mesh."""

from typing import Any

import numpy as np

from pyclathrin.core.field_help import lists_parameters
from pyclathrin.io.mesh_files import MeshSource, as_surface, naming
from pyclathrin.models.meshless.builders import (
    FEWEST_PARTICLES,
    MARGIN,
    Sites,
    checked_size,
    populate,
)
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE, Membrane
from pyclathrin.surface.fitting import fit_edges, scaled
from pyclathrin.surface.smoothing import without_voxel_steps
from pyclathrin.system import System

SHORTEST, LONGEST = 0.75, 1.3  # mean edges: no hard overlaps, and no gaps for a pore to start in


@lists_parameters(Membrane)
def from_mesh(
    mesh: MeshSource,
    n: int | None = None,
    *,
    rods: int = 0,
    inclusions: int = 0,
    seed: int = 1,
    **parameters: Any,
) -> System:
    """Return a membrane in the shape of a triangle mesh, scaled to the tensionless area.

    The directors follow the normals, and rods run in all directions. The box leaves room along each
    axis where the mesh does not close through a box of its own.

    Parameters
    ----------
    mesh
        A mesh file or a `Surface`. Its unit of length does not matter.
    n
        About how many particles to use. By default it is the mesh's number of vertices, or 100 if
        that is more.
    rods
        The number of rods, each of `rod_beads` particles.
    inclusions
        The number of inclusions.
    seed
        The seed of the random placement of rods and inclusions.
    **parameters
        The component's `name` (by default "membrane"), and any of the model's parameters, which are
        listed under Other Parameters.

    Returns
    -------
    System
        The membrane, with a particle on each vertex of the evened mesh.

    Examples
    --------
    >>> len(meshless.from_mesh(triangulated.vesicle(162).surface))
    162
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
