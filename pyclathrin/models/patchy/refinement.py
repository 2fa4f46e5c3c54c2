"""The gradient finish of a design: the shape, the patches and the poses go downhill together."""

from collections.abc import Callable

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.models.patchy import assembly, tables
from pyclathrin.models.patchy.assembly import Poses
from pyclathrin.models.patchy.shape import THIRDS, Shape

BOND_LENGTHS = (0.5 * tables.CORE_RANGE, 1.3 * tables.CORE_RANGE)  # the paper's limits
_TURNS = THIRDS[np.repeat([0, 0, 1, 2], [1, 4, 4, 4])].as_matrix()


def refined(shape: Shape, start: Poses) -> Shape:
    """Return the shape at the minimum next to these poses of its triskelia.

    The twist vectors stay as they are: their windows are wide open in a cage.
    """
    unpack, energy_and_gradient, count = landscape(shape, start)
    length, vectors = unpack(assembly.descend(energy_and_gradient, count, 1e-3)[0])
    patches = dict(zip(tables.PATCHES, vectors[4:], strict=True))
    return Shape.from_leg(length, vectors[:4], patches, shape.patch_twists)


def landscape(
    shape: Shape, start: Poses
) -> tuple[Callable[[Floats], tuple[float, Floats]], Callable[[Floats], tuple[float, Floats]], int]:
    """Return two functions of the coordinates, and their number, with the start at zero.

    One gives the bond length and the vectors, the other the energy and its gradient.
    """
    first = np.vstack([shape.leg, tables.unit([shape.patches[p] for p in tables.PATCHES])])
    shared = 1 + first.size
    scale = 1 / np.sqrt(3 * len(start.hubs))  # a parameter acts on every leg, so it is that stiffer
    sideways = tables.unit(np.cross(tables.AXIS, first[0]))

    def unpack(coordinates: Floats) -> tuple[float, Floats]:
        changes = scale * coordinates[1:shared].reshape(-1, 3)
        changes[0] -= (changes[0] @ sideways) * sideways  # that would only turn the hub's frame
        length = np.clip(shape.bond_length + scale * coordinates[0], *BOND_LENGTHS)
        return float(length), first + changes

    def energy_and_gradient(coordinates: Floats) -> tuple[float, Floats]:
        length, raw = unpack(coordinates)
        vectors = tables.unit(raw)
        hubs, rotations, _ = assembly.moved(start, coordinates[shared:])
        matrices = rotations.as_matrix()[:, None] @ _TURNS
        leg = length * np.cumsum(vectors[:4], axis=0)
        arms = np.einsum("nbij,bj->nbi", matrices, np.vstack([np.zeros(3), leg, leg, leg]))
        positions = (hubs[:, None] + arms).reshape(-1, 3)
        sites = {
            patch: np.array([vector, tables.unit(shape.patch_twists[patch[0]])])
            for patch, vector in zip(tables.PATCHES, vectors[4:], strict=True)
        }
        found = assembly.true_energy(sites, positions, matrices.reshape(-1, 3, 3))
        on_beads = np.einsum("nbij,nbi->bj", matrices, found.forces.reshape(arms.shape))
        # A bond carries every bead beyond it.
        by_bonds = -np.cumsum(on_beads[1:].reshape(3, 4, 3).sum(axis=0)[::-1], axis=0)[::-1]
        by_vectors = np.vstack([length * by_bonds, [found.by_sites[p][0] for p in tables.PATCHES]])
        by_vectors -= np.sum(by_vectors * vectors, axis=1, keepdims=True) * vectors
        by_vectors /= np.linalg.norm(raw, axis=1, keepdims=True)
        by_vectors[0] -= (by_vectors[0] @ sideways) * sideways
        by_length = np.sum(by_bonds * vectors[:4]) * (length not in BOND_LENGTHS)
        by_poses = assembly.by_coordinates(coordinates[shared:], positions, found)
        return found.energy, np.r_[scale * by_length, scale * by_vectors.ravel(), by_poses]

    return unpack, energy_and_gradient, shared + 6 * len(start.hubs)
