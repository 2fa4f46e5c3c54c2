"""Either kind of membrane as a smooth surface."""

import numpy as np
from scipy import ndimage, sparse

from pyclathrin.core.arrays import Floats, Ints

BLUR, VOXEL = 1.2, 0.9  # in diameters of a particle
EDGE = 0.42  # of the blurred density in a flat sheet; there is no surface below it
DENSITY = 0.8  # particles in a square diameter
ROUNDS = 2  # of smoothing a mesh


def smoothed_mesh(positions: Floats, triangles: Ints) -> Floats:
    """Return `positions` with the thermal roughness of single vertices evened out."""
    edges, counts = np.unique(
        np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_counts=True
    )
    # A vertex on the rim follows only the rim, which would else shrink.
    on_rim = np.isin(np.arange(len(positions)), edges[counts == 1])
    i, j = np.vstack([edges, edges[:, ::-1]]).T
    follows = ~on_rim[i] | np.tile(counts == 1, 2)
    links = sparse.csr_array((follows * 1.0, (i, j)), shape=(len(positions),) * 2)
    degrees = links.sum(axis=1)[:, None]
    for _ in range(ROUNDS):
        positions = positions + 0.6 * (links @ positions - degrees * positions) / degrees.clip(1)
    return positions


def surface_through(points: Floats, directors: Floats, diameter: float) -> tuple[Floats, Ints]:
    """Return vertices and triangles through the particles of a meshless membrane.

    The surface is where the blurred height above the particles' tangent planes is zero. It is cut
    off where their density ends, so pores and open edges show.
    """
    from skimage.measure import marching_cubes

    margin = 3 * BLUR * diameter
    origin, voxel = points.min(axis=0) - margin, VOXEL * diameter
    places = (points - origin) / voxel
    shape = np.ceil(places.max(axis=0) + margin / voxel).astype(int) + 1
    cells = np.ravel_multi_index(tuple(np.round(places).astype(int).T), shape)

    def blurred(weights: Floats) -> Floats:
        grid = np.bincount(cells, weights, shape.prod()).reshape(shape).astype(np.float32)
        return np.asarray(ndimage.gaussian_filter(grid, BLUR / VOXEL, truncate=3))

    density = blurred(np.ones(len(points))) * np.sqrt(2 * np.pi) * BLUR / (DENSITY * VOXEL**3)
    heights = -blurred(np.sum(places * directors, axis=1))
    for along, index in zip(directors.T, np.indices(tuple(shape), sparse=True), strict=True):
        heights += index * blurred(along)
    try:
        vertices, triangles, *_ = marching_cubes(heights, 0.0, mask=density > EDGE / 4)
    except (ValueError, RuntimeError):  # too few particles for any surface
        return points, np.empty((0, 3), dtype=np.int64)
    inside = ndimage.map_coordinates(density, vertices.T, order=1) > EDGE
    triangles = triangles[inside[triangles].all(axis=1)].astype(np.int64)
    vertices = origin + voxel * vertices
    return smoothed_mesh(vertices, triangles) if len(triangles) else vertices, triangles
