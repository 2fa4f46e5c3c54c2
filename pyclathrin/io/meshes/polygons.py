"""The faces of a file, and their triangles."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.surface import Surface

FURTHEST = 1e15  # larger coordinates come from a damaged file, and overflow later


class Polygons(NamedTuple):
    vertices: Floats
    corners: Ints  # of all faces in a row, from zero
    sizes: Ints
    box: Floats | None = None
    place: Callable[[int], str] = "face {}".format  # where the file has a face
    numbers: Ints | None = None  # of the faces, if other cells of the file count too


def flattened(faces: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Return the corners and sizes of `faces`."""
    return np.fromiter(chain(*faces), np.int64), np.fromiter(map(len, faces), np.int64)


def triangulated(polygons: Polygons) -> tuple[Surface, Ints]:
    """Return the surface, and the face that each of its triangles comes from."""
    vertices, corners, sizes, box, place, numbers = polygons
    if len(sizes) == 0 or len(vertices) == 0:
        raise InputError(f"has {len(vertices)} vertices and {len(sizes)} faces, so no surface.")
    for vertex in np.flatnonzero(~(np.abs(vertices) < FURTHEST).all(axis=1)):
        raise InputError(f"vertex {vertex}: is no usable position: {vertices[vertex].tolist()}.")
    numbers = np.arange(len(sizes)) if numbers is None else numbers
    for face in np.flatnonzero(sizes < 3):
        raise InputError(f"{place(numbers[face])}: a face needs 3 corners, not {sizes[face]}.")
    for stray in np.flatnonzero((corners < 0) | (corners >= len(vertices))):
        raise InputError(
            f"{place(np.repeat(numbers, sizes)[stray])}: a corner is vertex {corners[stray]}, but "
            f"counted from 0 there are only 0 to {len(vertices) - 1}."
        )
    starts, faces = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(sizes)), sizes - 2)
    first_triangles = starts - 2 * np.arange(len(sizes))
    fan = (np.arange(len(faces)) - first_triangles[faces])[:, None] * [0, 1, 1] + [0, 1, 2]
    surface = Surface(vertices, corners[starts[faces, None] + fan], box)

    # A fan folds over itself where a polygon is not convex.
    normals = np.add.reduceat(surface.vector_areas, first_triangles)
    folded = (np.sum(surface.vector_areas * normals[faces], axis=1) <= 0) & (sizes[faces] > 3)
    triangles = surface.triangles.copy()
    for face in np.unique(faces[folded]):
        ring = corners[starts[face] :][: sizes[face]]
        points = surface.nearest(vertices[ring] - vertices[ring[0]])
        triangles[first_triangles[face] :][: len(ring) - 2] = ring[_ears(points, normals[face])]
    return Surface(vertices, triangles, box), numbers[faces]


def _ears(points: Floats, normal: Floats) -> list[list[int]]:
    """Cut off, one at a time, corners that are convex and hold no other."""
    left, triangles = list(range(len(points))), []

    def is_ear(k: int) -> bool:
        ear = [left[k - 2], left[k - 1], left[k]]
        sides = np.roll(points[ear], -1, axis=0) - points[ear]
        others = points[np.setdiff1d(left, ear), None] - points[ear]
        holds_another = (np.cross(sides, others) @ normal >= 0).all(axis=1).any()
        return bool(np.cross(sides[0], sides[1]) @ normal > 0 and not holds_another)

    while len(left) > 2:
        k = next(filter(is_ear, range(len(left))), 0)
        triangles.append([left[k - 2], left[k - 1], left[k]])
        del left[k - 1]
    return triangles
