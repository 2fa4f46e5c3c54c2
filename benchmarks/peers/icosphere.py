"""A sphere for the peers, whose Python has numpy but not pyclathrin."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def icosphere(subdivisions: int) -> tuple[Floats, list[tuple[int, int, int]]]:
    """Return the vertices and outward-facing triangles of a unit geodesic sphere."""
    golden = (1 + math.sqrt(5)) / 2
    points = [
        np.roll([0.0, a, b * golden], shift) / math.hypot(1, golden)
        for a, b, shift in itertools.product((-1, 1), (-1, 1), range(3))
    ]
    triangles = [
        (i, j, k) if np.linalg.det([points[i], points[j], points[k]]) > 0 else (i, k, j)
        for i, j, k in itertools.combinations(range(12), 3)
        if all(points[a] @ points[b] > 0 for a, b in ((i, j), (j, k), (k, i)))
    ]
    midpoints: dict[frozenset[int], int] = {}

    def midpoint(i: int, j: int) -> int:
        edge = frozenset((i, j))
        if edge not in midpoints:
            midpoints[edge] = len(points)
            points.append((points[i] + points[j]) / np.linalg.norm(points[i] + points[j]))
        return midpoints[edge]

    for _ in range(subdivisions):
        coarse, triangles = triangles, []
        for i, j, k in coarse:
            a, b, c = midpoint(i, j), midpoint(j, k), midpoint(k, i)
            triangles += [(i, a, c), (j, b, a), (k, c, b), (a, b, c)]
    return np.array(points), triangles
