"""Eqs. 1 and 2 in plain numpy, in units of eps_tt: for building cages and for finding links.

Both work without LAMMPS, so this repeats lammps_src/kernels/patchy/patch_pair.h.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats, Ints, nearest_image
from pyclathrin.models.patchy import tables


class Contacts(NamedTuple):
    """A row per pair of beads."""

    energy: Floats
    force: Floats  # on the first bead
    by_site_i: Floats  # the gradient of the energy by the patch and the twist vector, (2, 3) each
    by_site_j: Floats


def repulsion(separations: Floats) -> tuple[Floats, Floats]:
    """Return the WCA energy of each pair, and the force on its first bead."""
    distance = np.linalg.norm(separations, axis=1)
    well, slope = _lennard_jones(np.minimum(distance, tables.CORE_RANGE))
    return well + 1, (slope / distance)[:, None] * separations


def attraction(
    separations: Floats,
    sites_i: Floats,
    sites_j: Floats,
    cone: tuple[float, float] = tables.CONE_WINDOW,
    twist_window: tuple[float, float] = tables.TWIST_WINDOW,
) -> Contacts:
    """Return it for beads at `separations` from i to j. A site is a patch and its twist vector."""
    distance = np.linalg.norm(separations, axis=1, keepdims=True)
    n = separations / distance
    (patch_i, twist_i), (patch_j, twist_j) = sites_i.swapaxes(0, 1), sites_j.swapaxes(0, 1)
    (a, length_a), (b, length_b) = _across(twist_i, n), _across(twist_j, n)
    cos_twist = _dot(a, b)

    radial, radial_slope = _well(distance)
    cone_i, slope_i = _window(_dot(patch_i, n), *cone)
    cone_j, slope_j = _window(-_dot(patch_j, n), *cone)
    twist, twist_slope = _window(cos_twist, *twist_window)
    gamma = cone_i * cone_j * twist

    by_i = radial * slope_i * cone_j * twist
    by_j = -radial * cone_i * slope_j * twist
    by_twist = radial * cone_i * cone_j * twist_slope
    by_twist_i = by_twist * (b - cos_twist * a) / length_a
    by_twist_j = by_twist * (a - cos_twist * b) / length_b
    by_n = by_i * patch_i + by_j * patch_j
    by_n -= _dot(twist_i, n) * by_twist_i + _dot(twist_j, n) * by_twist_j
    return Contacts(
        (gamma * radial)[:, 0],
        gamma * radial_slope * n + (by_n - _dot(by_n, n) * n) / distance,
        np.stack([by_i * n, by_twist_i], axis=1),
        np.stack([by_j * n, by_twist_j], axis=1),
    )


def close_pairs(positions: Floats, molecules: Ints, cutoff: float, box: Floats | None) -> Ints:
    """Return the pairs of beads of different molecules within `cutoff`."""
    pairs = KDTree(positions, boxsize=box).query_pairs(cutoff, output_type="ndarray")
    return np.asarray(pairs[molecules[pairs[:, 0]] != molecules[pairs[:, 1]]], dtype=np.int64)


def pairs_with(patches: tuple[str, str], pairs: Ints, beads: Ints) -> Ints:
    """Return those `pairs` that carry the two patches, in their order. `beads` indexes "ABCDE"."""
    first, second = (tables.BEADS.index(patch[0]) for patch in patches)
    both_ways = np.vstack([pairs, pairs[:, ::-1]])
    return both_ways.compress((beads[both_ways] == (first, second)).all(axis=1), axis=0)


def links(positions: Floats, sites: Floats, beads: Ints, molecules: Ints, box: Floats) -> Ints:
    """Return the pairs of molecules that a bound B-C pair links, the smaller index first."""
    pairs = close_pairs(positions, molecules, tables.CUTOFF, box)
    i, j = pairs_with(tables.LINKING_PATCHES, pairs, beads).T
    separations = nearest_image(positions[j] - positions[i], box)
    energy = attraction(separations, sites[i], sites[j]).energy
    bound = energy + repulsion(separations)[0] < -tables.LINK_THRESHOLD
    linked = np.sort(molecules[np.column_stack([i, j])[bound]], axis=1)
    return np.asarray(np.unique(linked, axis=0))


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", a, b)[:, None])


def _across(vectors: Floats, axis: Floats) -> tuple[Floats, Floats]:
    across = vectors - _dot(vectors, axis) * axis
    length = np.maximum(np.sqrt(_dot(across, across)), 1e-12)
    return across / length, length


def _lennard_jones(distance: Floats) -> tuple[Floats, Floats]:
    sixth = distance**-6
    return 4 * sixth * (sixth - 1), 24 * sixth * (1 - 2 * sixth) / distance


def _well(distance: Floats) -> tuple[Floats, Floats]:
    """Return U_att and its slope. Clipping the distance gives its two flat parts."""
    well, slope = _lennard_jones(np.maximum(distance, tables.CORE_RANGE))
    a = -24192 / 3211 / tables.SPLINE_START**2
    b = -387072 / 61009 / tables.SPLINE_START**3
    s = np.minimum(distance - tables.CUTOFF, 0)
    near = distance < tables.SPLINE_START
    return np.where(near, well, s**2 * (a + b * s)), np.where(near, slope, s * (2 * a + 3 * b * s))


def _window(cosine: Floats, plateau: float, ramp: float) -> tuple[Floats, Floats]:
    """Return Eq. 2 and its slope with respect to the cosine."""
    angle = np.clip(np.arccos(np.clip(cosine, -1, 1)), plateau, plateau + ramp)
    phase = np.pi * (angle - plateau) / ramp
    return (1 + np.cos(phase)) / 2, np.pi / (2 * ramp) * np.sin(phase) / np.sin(angle)
