"""The topology of a surface that is given only as particles."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage, sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from pyclathrin.core.arrays import (
    Floats,
    Ints,
    box_lengths,
    nearest_image,
    rows,
    unit_rows,
    widest_gaps,
    wrap,
)
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Positive, checked
from pyclathrin.measure.columns import with_units
from pyclathrin.surface.graphs import components
from pyclathrin.system import System

# Lengths are in particle spacings, the root of the area per particle.
BLUR = 0.75
VOXEL = 0.6
LEVEL = 0.4  # of the density in the middle of a flat sheet
CONTACT = 1.7
SMALLEST_PIECE = 30  # particles; fewer are debris
SHORTEST_RIM = 24  # sides of triangles, round 3 spacings; less is a dip at the tip of a thin tube
MOST_VOXELS = 400_000_000


@dataclass(frozen=True)
class Topology:
    """The topology of a surface that is given as particles.

    Attributes
    ----------
    pieces
        The number of separate pieces. Those of fewer than 30 particles are left out.
    open_edges
        The number of closed loops of free edge, such as the rims of pores.
    genus
        The number of handles, summed over the pieces. A periodic tube or sheet has one.
    euler
        The Euler number, 2 pieces − 2 genus − open_edges. It is one less if there is half a handle,
        which `surface_topology` explains.
    """

    pieces: int
    open_edges: int  # closed loops of free edge, such as the rims of pores
    genus: int  # handles, summed over the pieces
    euler: int  # 2 pieces - 2 genus - open_edges, less one for half a handle


@with_units()
def of_frame(frame: System) -> Topology:
    """Find the topology of a system's membranes, in a form that `run.measure` can use.

    A meshless membrane's directors serve as the `normals` of `surface_topology`.

    Parameters
    ----------
    frame
        A system with membranes of either kind. If it has none, all its particles are taken.

    Returns
    -------
    Topology
        The numbers of pieces, open edges and handles, and the Euler number.

    Examples
    --------
    >>> topology.of_frame(meshless.vesicle(400))
    Topology(pieces=1, open_edges=0, genus=0, euler=2)
    """
    own = frame.in_membrane
    if not own.any():
        return surface_topology(frame.positions, frame.box)
    normals = None if len(frame.triangles) else frame.directors[own]
    return surface_topology(frame.positions[own], frame.box, normals=normals)


def surface_topology(
    positions: ArrayLike,
    box: ArrayLike | None = None,
    spacing: float | None = None,
    normals: ArrayLike | None = None,
) -> Topology:
    """Find the topology of a surface from points that lie on it.

    The particles are blurred into a thick shell, which has the surface's Euler number. Open edges
    are where the shell's two sides meet. Pores under some 3 spacings wide are not seen, nor gaps as
    narrow between sheets. Two rims that a single strand parts count as one, and the strand as half
    a handle, which is rounded down. So does each place where the walls of a narrow tube touch.

    Parameters
    ----------
    positions
        At least 30 points, shape (N, 3), in any unit of length.
    box
        Three periodic lengths, or one for a cube. By default nothing is periodic.
    spacing
        The square root of the area per particle. By default it is estimated.
    normals
        A normal for each point, shape (N, 3), all of which point to one side. With them the surface
        itself is traced. That tells touching walls apart, and gives no half handles.

    Returns
    -------
    Topology
        The numbers of pieces, open edges and handles, and the Euler number.

    Examples
    --------
    >>> ball = surface.shapes.spheroid(642).vertices
    >>> topology.surface_topology(ball[ball[:, 2] > 0])
    Topology(pieces=1, open_edges=1, genus=0, euler=1)
    """
    points = rows("positions", positions, 3)
    if len(points) < SMALLEST_PIECE:
        raise InputError(f"A surface needs at least {SMALLEST_PIECE} particles, not {len(points)}.")
    lengths = 3 * np.full(3, np.ptp(points)) if box is None else box_lengths(box)
    points = wrap(points, lengths)[0]
    given = spacing is not None
    unit = (
        checked("spacing", spacing, Positive)
        if given
        else spacing_of(KDTree(points, boxsize=lengths))
    )
    points, lengths = points / unit, lengths / unit

    piece = _components(wrap(points, lengths)[0], CONTACT, lengths)
    kept = np.bincount(piece)[piece] >= SMALLEST_PIECE
    if not kept.any():
        return Topology(0, 0, 0, 0)
    points, lengths = _without_empty_space(points[kept], lengths)
    if normals is not None:
        return _topology_of(
            _traced(points, unit_rows("normals", normals, 3, len(kept))[kept], lengths)
        )
    tree = KDTree(points, boxsize=lengths)

    shell = _blurred(points, 1, lengths) > LEVEL
    pieces = (
        int(_components(np.argwhere(shell).astype(float), 1.1, np.array(shell.shape)).max()) + 1
    )
    euler, edges = _euler_number(shell), _open_edges(shell, tree, _estimated_normals(tree))
    return Topology(pieces, edges, max((2 * pieces - euler - edges) // 2, 0), euler)


def spacing_of(particles: KDTree) -> float:
    """Estimate the spacing of particles on a surface, the square root of the area per particle.

    A disc out to the k-th neighbour holds the areas of about k + 1/2 particles.

    Parameters
    ----------
    particles
        A `scipy.spatial.KDTree` of at least 14 positions, in any unit of length.

    Returns
    -------
    float
        The spacing, in the same unit.

    Examples
    --------
    >>> from scipy.spatial import KDTree
    >>> round(topology.spacing_of(KDTree(meshless.vesicle(400).positions)), 1)
    1.1
    """
    reach = np.median(particles.query(particles.data, k=[11, 12, 13, 14])[0].mean(axis=1))
    if reach == 0:
        raise InputError("Most positions are the same point.")
    return float(np.sqrt(np.pi * reach**2 / 12))


def _components(points: Floats, reach: float, box: Floats) -> Ints:
    i, j = KDTree(points, boxsize=box).query_pairs(reach, output_type="ndarray").T
    graph = sparse.coo_array((np.ones(len(i)), (i, j)), shape=(len(points),) * 2)
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])


def _without_empty_space(points: Floats, box: Floats) -> tuple[Floats, Floats]:
    """Shrink the widest gap along each axis to what keeps its two sides apart."""
    widest, start = widest_gaps(points, box)
    smaller = box - np.maximum(widest - 10 * BLUR, 0)
    return wrap((points - start) % box, smaller)[0], smaller


def _estimated_normals(tree: KDTree) -> Floats:
    """Return the normals of local planes, flipped to agree along a spanning tree (Hoppe 1992)."""
    near = tree.query(tree.data, k=12)[1]
    offsets = nearest_image(tree.data[near] - tree.data[:, None], tree.boxsize)
    offsets -= offsets.mean(axis=1, keepdims=True)
    normals = np.linalg.eigh(offsets.transpose(0, 2, 1) @ offsets)[1][:, :, 0]
    i, j = np.repeat(np.arange(tree.n), near.shape[1]), near.ravel()
    misfit = 1.001 - np.abs(np.sum(normals[i] * normals[j], axis=1))
    forest = csgraph.minimum_spanning_tree(sparse.coo_array((misfit, (i, j))))
    piece = csgraph.connected_components(forest, directed=False)[1]
    for root in np.unique(piece, return_index=True)[1]:
        order, parents = csgraph.breadth_first_order(forest, root, directed=False)
        for child in order[1:]:
            if normals[child] @ normals[parents[child]] < 0:
                normals[child] *= -1
    return np.asarray(normals)


def _blurred(points: Floats, weights: Floats | float, box: Floats) -> NDArray[np.float32]:
    """Return a grid of the density of `weights`, which is 1 in the middle of a flat sheet."""
    shape = np.ceil(box / VOXEL).astype(np.int64)
    if shape.prod() > MOST_VOXELS:
        raise InputError(f"The surface spans {shape.tolist()} voxels; the limit is {MOST_VOXELS}.")
    voxel = box / shape
    corner, within = np.divmod(points / voxel, 1)
    density = np.zeros(shape, dtype=np.float32)
    for offset in product((0, 1), repeat=3):
        share = np.where(offset, within, 1 - within).prod(axis=1) / voxel.prod()
        np.add.at(density, tuple(((corner.astype(np.int64) + offset) % shape).T), share * weights)
    density *= np.sqrt(2 * np.pi) * BLUR
    return np.asarray(ndimage.gaussian_filter(density, BLUR / voxel, mode="wrap"))


def _traced(points: Floats, normals: Floats, box: Floats) -> Ints:
    """Return the triangles of the surface where the blurred height above the particles is zero."""
    from skimage.measure import marching_cubes

    field = np.array([_blurred(points, along, box) for along in normals.T])
    shape = np.array(field.shape[1:])
    # For a Gaussian blur, that height is minus the divergence of the blurred normals.
    height = sum(
        (np.roll(along, 1, k) - np.roll(along, -1, k)) * shape[k] / box[k]
        for k, along in enumerate(field)
    )
    height += np.copysign(0.01, height)  # so no vertex falls on a corner, where several would meet
    density = _blurred(points, 1, box)
    try:
        vertices, triangles, downhill, _ = marching_cubes(
            np.pad(height, (0, 1), "wrap"), 0.0, mask=np.pad(density > LEVEL / 4, (0, 1), "wrap")
        )
    except (ValueError, RuntimeError):  # the normals cancel everywhere
        return np.empty((0, 3), dtype=np.int64)
    dense, *normal = (
        ndimage.map_coordinates(grid, vertices.T, order=1, mode="grid-wrap")
        for grid in (density, *field)
    )
    # Between two sheets that face the same way the height also passes zero, but downwards.
    on_sheet = (dense > LEVEL) & (np.sum(normal * downhill.T, axis=0) < 0)
    periodic = np.unique(vertices % shape, axis=0, return_inverse=True)[1]
    return np.asarray(periodic[triangles[on_sheet[triangles].all(axis=1)]])


def _topology_of(triangles: Ints) -> Topology:
    """Triangles that share only a corner are taken apart there, which makes them a surface."""
    corners = np.arange(triangles.size).reshape(-1, 3)
    sides = np.column_stack([corners.ravel(), np.roll(corners, 1, axis=1).ravel()])
    sides = np.take_along_axis(sides, np.argsort(triangles.ravel()[sides]), axis=1)
    keys = triangles.ravel()[sides] @ np.array([triangles.size * 3, 1])
    order = np.argsort(keys)
    first = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = sides[order[first]], sides[order[first + 1]]
    vertex = components(np.column_stack([one.ravel(), other.ravel()]), corners.size)
    piece = components(np.column_stack([one[:, 0], other[:, 0]]) // 3, len(triangles))
    large = np.bincount(piece)[piece] >= SMALLEST_PIECE * 2 / VOXEL**2
    rim = np.delete(sides, order[np.concatenate([first, first + 1])], axis=0)
    rim = vertex[rim[large[rim[:, 0] // 3]]]
    faces, pieces = int(large.sum()), len(np.unique(piece[large]))
    euler = len(np.unique(vertex[corners[large]])) - (3 * faces + len(rim)) // 2 + faces
    loops = np.unique(components(rim, corners.size)[rim[:, 0]], return_counts=True)[1]
    edges = int(np.count_nonzero(loops >= SHORTEST_RIM))
    euler += len(loops) - edges
    return Topology(pieces, edges, (2 * pieces - euler - edges) // 2, euler)


def _euler_number(shell: NDArray[np.bool_]) -> int:
    """Voxels, less pairs, plus squares, less cubes of them."""
    total = 0
    for dimension in range(4):
        for axes in combinations(range(3), dimension):
            cells = shell
            for axis in axes:
                cells = cells & np.roll(cells, 1, axis)
            total += (-1) ** dimension * int(np.count_nonzero(cells))
    return total


def _open_edges(shell: NDArray[np.bool_], particles: KDTree, normals: Floats) -> int:
    shape, touching = np.array(shell.shape), 1.8  # voxels that share at least a corner
    skin = np.argwhere(ndimage.maximum_filter(shell, 3, mode="wrap") & ~shell).astype(float)
    places = skin * particles.boxsize / shape
    near = particles.query(places, k=3)[1]
    offsets = nearest_image(places[:, None] - particles.data[near], particles.boxsize)
    above = np.einsum("ikx,ikx->i", offsets, normals[near]) > 0
    pairs = KDTree(skin, boxsize=shape).query_pairs(touching, output_type="ndarray")
    rim = np.unique(pairs[above[pairs[:, 0]] != above[pairs[:, 1]]])
    return int(_components(skin[rim], touching, shape).max()) + 1 if len(rim) else 0
