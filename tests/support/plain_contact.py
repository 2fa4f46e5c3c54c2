"""Beads against a mesh and its frame in plain numpy, as Matthews and Likos describe them."""

import numpy as np
from scipy.optimize import brentq

from support.plain_patchy import radial_parts

_A, _B = np.triu_indices(25)
_WEIGHTS = np.column_stack([_A, _B - _A, 24 - _B]) / 24


def is_above(mesh, point):
    """By the triangle of the nearest among many points spread over the surface."""
    corners = mesh.x[mesh.triangles]
    offsets = point - (0.999 * _WEIGHTS + 0.001 / 3) @ corners
    t, k = np.unravel_index(np.argmin(np.sum(offsets**2, axis=2)), offsets.shape[:2])
    return offsets[t, k] @ mesh.normals[t] > 0


def contact_energy(
    mesh, beads, epsilon, sigma=1.0, attraction=0.0, side="both", area=0.75**0.5 / 2
):
    total = 0.0
    for bead in beads:
        attracted = side == "both" or is_above(mesh, bead) == (side == "positive")
        for v in np.unique(mesh.triangles):
            core, well = radial_parts(np.linalg.norm(bead - mesh.x[v]) / sigma, epsilon)
            weight = mesh.areas[(mesh.triangles == v).any(axis=1)].mean() / area
            total += weight * (core + attracted * attraction * well)
    return total


def zone_energy(beads, box, inset, inward, outward, height, epsilon, sigma):
    """The zone's core is taken as the union of four bars."""
    half = np.asarray(box)[:2] / 2
    hole = half - inset - inward
    area = half.prod() - (half - inward - outward).prod()
    width = brentq(lambda w: (hole + w).prod() - hole.prod() - area, 0, 100, xtol=1e-14)
    distances = []
    for axis in (0, 1):
        for sign in (1, -1):
            centre, size = np.zeros(3), np.array([*(hole + width), height / 2])
            centre[axis], size[axis] = sign * (hole[axis] + width / 2), width / 2
            beyond = abs(beads - np.asarray(box) / 2 - centre) - (size - sigma)
            distances.append(np.linalg.norm(np.maximum(beyond, 0), axis=1))
    return sum(radial_parts(r / sigma, epsilon)[0] for r in np.min(distances, axis=0))
