"""From triangles as programs export them to an oriented manifold."""

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Ints
from pyclathrin.core.errors import InputError
from pyclathrin.surface.graphs import components, spanning_forest, summed_by, summed_from_root
from pyclathrin.surface.record import Surface

SAME_POINT = 1e-5  # mean edges
FLAT = 1e-10  # the height of a triangle without area, in units of its longest side
SHEET = 0.25  # an open piece is a sheet if its shadow has this share of its area
MOST_LISTED = 5


def cleaned(surface: Surface, face_numbers: Ints | None = None) -> Surface:
    """Repair a mesh as another program has exported it, and orient its triangles.

    Vertices closer than 10⁻⁵ mean edges are welded into one. Unused vertices are dropped, and so
    are faces without area, unless that would open a slit. Holes are not filled. An `InputError` is
    raised for an edge with more than two faces, for fans of faces that touch at one vertex, and for
    a one-sided surface.

    Parameters
    ----------
    surface
        The mesh, in any unit of length.
    face_numbers
        The number by which error messages name each triangle, shape (F,). By default it is the
        triangle's row.

    Returns
    -------
    Surface
        The repaired mesh, in which what is kept keeps its order. Normals point out of closed pieces
        and tubes, and along +z on sheets.

    Examples
    --------
    These two triangles each have their own copy of the edge that they share.

    >>> corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]
    >>> surface.cleaned(surface.Surface(corners, [[0, 1, 2], [3, 4, 5]]))
    <Surface of 4 vertices and 2 triangles>
    """
    numbers = np.arange(len(surface.triangles)) if face_numbers is None else face_numbers
    surface = welded(surface)
    for needed in (_has_three_corners, _has_area_or_closes_a_slit):
        kept = needed(surface)
        if not kept.any():
            raise InputError("No face has an area.")
        surface = Surface(surface.vertices, surface.triangles[kept], surface.box)
        numbers = numbers[kept]
    surface = without_unused_vertices(surface)
    _check_edges(surface, numbers)
    surface = _turned(surface, _against_neighbours(surface, numbers))
    _check_vertices(surface, numbers)
    return _turned(surface, _facing_inward(surface))


def welded(surface: Surface) -> Surface:
    """Return the surface with one vertex in place of each set that coincides."""
    # Exact copies first: thousands in one place would give the tree millions of pairs.
    points, which = np.unique(surface.vertices, axis=0, return_inverse=True)
    reach = SAME_POINT * np.linalg.norm(surface.side_vectors, axis=2).mean()
    pairs = surface.tree(points).query_pairs(reach, output_type="ndarray")
    group = components(pairs, len(points))[which.ravel()]
    first = np.unique(group, return_index=True)[1][group]
    return without_unused_vertices(Surface(surface.vertices, first[surface.triangles], surface.box))


def without_unused_vertices(surface: Surface) -> Surface:
    used = np.bincount(surface.triangles.ravel(), minlength=len(surface.vertices)) > 0
    return Surface(surface.vertices[used], (np.cumsum(used) - 1)[surface.triangles], surface.box)


def _has_three_corners(surface: Surface) -> NDArray[np.bool_]:
    return np.asarray(np.not_equal(*surface.sides.T).reshape(-1, 3).all(axis=1))


def _has_area_or_closes_a_slit(surface: Surface) -> NDArray[np.bool_]:
    longest_squared = np.square(surface.side_vectors).sum(axis=2).max(axis=1)
    has_area = 2 * np.linalg.norm(surface.vector_areas, axis=1) > FLAT * longest_squared
    shared = np.bincount(surface.edge_of_side)[surface.edge_of_side] == 2
    return np.asarray(has_area | shared.reshape(-1, 3).all(axis=1))


def _check_edges(surface: Surface, numbers: Ints) -> None:
    crowded = np.flatnonzero(np.bincount(surface.edge_of_side) > 2)
    if len(crowded):
        sides = [np.flatnonzero(surface.edge_of_side == edge) for edge in crowded[:MOST_LISTED]]
        cause = "The surface is not a manifold: more than two faces share an edge"
        raise _naming_faces(cause, len(crowded), sides, surface, numbers)


def _check_vertices(surface: Surface, numbers: Ints) -> None:
    """Round a vertex of an oriented manifold, the sides that start there form a single fan."""
    one, other = surface.edge_sides[np.not_equal(*surface.edge_sides.T)].T
    after_one, after_other = (side - side % 3 + (side + 1) % 3 for side in (one, other))
    joined = np.column_stack([np.r_[one, other], np.r_[after_other, after_one]])
    starts = surface.triangles.ravel()
    fans = np.unique(components(joined, len(starts)), return_index=True)[1]
    pinched = np.flatnonzero(np.bincount(starts[fans]) > 1)
    if len(pinched):
        sides = [np.flatnonzero(starts == vertex) for vertex in pinched[:MOST_LISTED]]
        cause = "The surface is not a manifold: separate fans of faces touch at a vertex"
        raise _naming_faces(cause, len(pinched), sides, surface, numbers)


def _against_neighbours(surface: Surface, numbers: Ints) -> NDArray[np.bool_]:
    """Return the faces to turn, so that neighbours run along their edge in opposite directions."""
    sides = surface.edge_sides[np.not_equal(*surface.edge_sides.T)]
    faces, clash = sides // 3, np.equal(*surface.sides[sides.T, 0])
    parents = spanning_forest(faces, len(surface.triangles))
    against_parent = np.zeros(len(parents))
    for child, parent in (faces.T, faces.T[::-1]):
        against_parent[child[clash & (parents[child] == parent)]] = 1
    turn = summed_from_root(parents, against_parent) % 2 == 1
    twisted = sides[clash ^ turn[faces[:, 0]] ^ turn[faces[:, 1]]]
    if len(twisted):
        cause = (
            "The surface has only one side, like a Möbius strip, and so no orientation: normals "
            "carried round it meet head to tail"
        )
        raise _naming_faces(cause, len(twisted), list(twisted[:MOST_LISTED]), surface, numbers)
    return np.asarray(turn)


def _facing_inward(surface: Surface) -> NDArray[np.bool_]:
    piece = surface.piece_of_vertex[surface.triangles[:, 0]]
    count = int(piece.max()) + 1
    corners = surface.whole_vertices[surface.triangles]
    on_seam = np.abs(np.roll(corners, -1, axis=1) - corners - surface.side_vectors).max(axis=1)
    half_box = np.inf if surface.box is None else surface.box / 2
    free = summed_by(piece, 1.0 * (on_seam > half_box), count) == 0

    centres = corners.mean(axis=1)
    centres -= (summed_by(piece, centres, count) / np.bincount(piece)[:, None])[piece]
    outward = (summed_by(piece, centres * surface.vector_areas, count) * free).sum(axis=1)

    shadow = summed_by(piece, surface.vector_areas, count)
    size = np.linalg.norm(shadow, axis=1)
    # An upright sheet faces along x or y instead.
    axis = np.where(np.abs(shadow[:, 2]) > 1e-3 * size, 2, np.abs(shadow).argmax(axis=1))
    areas = np.bincount(piece, np.linalg.norm(surface.vector_areas, axis=1))
    is_sheet = size > np.where(free.sum(axis=1) < 2, 1e-9, SHEET) * areas
    return np.asarray(np.where(is_sheet, shadow[np.arange(count), axis], outward)[piece] < 0)


def _turned(surface: Surface, faces: NDArray[np.bool_]) -> Surface:
    if not faces.any():
        return surface
    triangles = np.where(faces[:, None], surface.triangles[:, ::-1], surface.triangles)
    return Surface(surface.vertices, triangles, surface.box)


def _naming_faces(
    cause: str, count: int, sides: list[Ints], surface: Surface, numbers: Ints
) -> InputError:
    places = []
    for group in sides:
        faces = ", ".join(map(str, np.unique(numbers[group // 3])))
        x, y, z = surface.vertices[surface.sides[group[0], 0]]
        places.append(f"faces {faces} at ({x:.4g}, {y:.4g}, {z:.4g})")
    if count > len(sides):
        places.append(f"and {count - len(sides)} more")
    where = "one place" if count == 1 else f"{count} places"
    return InputError(f"{cause} in {where}: {'; '.join(places)}. Faces count from 0.")
