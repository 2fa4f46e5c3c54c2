"""The types of LAMMPS for a protein's beads and bonds.

Each bead gets a frame of its own, from its first patch or bond. Beads and bonds that are alike but
for a turn then share a type, which keeps the tables short and the kernels' batches long.
"""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from pyclathrin.core.arrays import Floats
from pyclathrin.models.patchy.tables import unit
from pyclathrin.models.proteins.protein import Bead, Bond, Protein

ALIKE = 1e-4  # vectors and lengths that differ by less are the same, as rounded in a file
FRAME_BOND = "frame"  # holds a rigid molecule together for viewers and Monte Carlo


class BeadKind(NamedTuple):
    label: str
    bead: Bead  # the first of its kind
    patches: tuple[str, ...]
    sites: Floats  # the direction and twist of each patch in the bead's frame: (patches, 2, 3)

    def sites_of(self, patch: str) -> Floats:
        return np.compress([name == patch for name in self.patches], self.sites, axis=0)


class BondKind(NamedTuple):
    label: str
    bond: Bond  # the first of its kind
    ends: tuple[int, int]  # kinds of bead
    length: float
    sites: Floats  # the bending and twist vector of each end in its frame: (2, 2, 3)


class Kinds(NamedTuple):
    beads: list[BeadKind]
    bonds: list[BondKind]  # none for a rigid protein
    types: list[int]  # of each bead
    frames: Floats  # of each bead in the molecule's: (N, 3, 3), with its axes as columns
    joints: list[tuple[int, int, int]]  # two beads, the lower first, and the type of their bond


class _Joint(NamedTuple):
    bond: Bond
    first: int
    second: int
    sites: Floats  # in the molecule's frame


@lru_cache(maxsize=64)
def kinds_of(protein: Protein) -> Kinds:
    """Return the types that a `protein` needs, and which bead and bond has which."""
    patches: list[list[tuple[str, Floats]]] = [[] for _ in protein.beads]
    for patch in protein.patches:
        site = np.array([unit(patch.direction), unit(patch.twist)])
        patches[protein.index_of(patch.bead)].append((patch.name, site))
    joints = [] if protein.rigid else [_joint(protein, bond) for bond in protein.bonds]
    frames = _frames(patches, joints)

    beads: list[BeadKind] = []
    types = []
    for bead, own, frame in zip(protein.beads, patches, frames, strict=True):
        sites = np.reshape([site for _, site in own], (-1, 2, 3)) @ frame
        new = BeadKind(bead.name or "bead", bead, tuple(name for name, _ in own), sites)
        types.append(next((k for k, old in enumerate(beads) if _same_bead(old, new)), len(beads)))
        beads += [new] * (types[-1] == len(beads))
    beads = [kind._replace(label=label) for kind, label in zip(beads, _labels(beads), strict=True)]
    if protein.rigid:
        return Kinds(beads, [], types, frames, _spanning_tree(protein.positions))

    bonds: list[BondKind] = []
    typed = []
    for bond, i, j, sites in joints:
        length = math.dist(protein.beads[i].position, protein.beads[j].position)
        kind = BondKind(
            f"bond{len(bonds) + 1}", bond, (types[i], types[j]), length, sites @ frames[[i, j]]
        )
        typed.append(
            (i, j, next((k for k, old in enumerate(bonds) if _same_bond(old, kind)), len(bonds)))
        )
        bonds += [kind] * (typed[-1][2] == len(bonds))
    return Kinds(beads, bonds, types, frames, typed)


def _joint(protein: Protein, bond: Bond) -> _Joint:
    ends = list(map(protein.index_of, bond.beads))
    first, second = sorted(ends)
    along = unit(np.subtract(protein.beads[second].position, protein.beads[first].position))
    twists = np.array(bond.twists or [_across(along)] * 2)[np.argsort(ends)]
    sites = np.array([[along, unit(twists[0])], [-along, unit(twists[1])]])
    return _Joint(bond, first, second, sites)


def _across(direction: Floats) -> Floats:
    return unit(np.cross(direction, np.eye(3)[np.abs(direction).argmin()]))


def _frame(first: Floats, second: ArrayLike) -> Floats:
    normal = np.cross(first, np.asarray(second))
    normal = unit(normal) if np.linalg.norm(normal) > ALIKE else _across(first)
    return np.column_stack([first, np.cross(normal, first), normal])


def _frames(patches: list[list[tuple[str, Floats]]], joints: list[_Joint]) -> Floats:
    onward = {joint.first: joint.sites[0] for joint in reversed(joints)}
    parent = {joint.second: joint.first for joint in reversed(joints)}
    frames = np.tile(np.eye(3), (len(patches), 1, 1))
    for bead, own in enumerate(patches):
        if own or bead in onward:
            frames[bead] = _frame(*(own[0][1] if own else onward[bead]))
        elif (before := parent.get(bead)) in parent and before is not None:
            # The end of a chain goes on as the chain did, so that its bond is like the others.
            frames[bead] = frames[before] @ frames[parent[before]].T @ frames[before]
    return frames


def _same_bead(a: BeadKind, b: BeadKind) -> bool:
    first, second = ({**vars(kind.bead), "position": None} for kind in (a, b))
    return first == second and a.patches == b.patches and _alike(a.sites, b.sites)


def _same_bond(a: BondKind, b: BondKind) -> bool:
    first, second = ((kind.ends, kind.bond.k, kind.bond.bend, kind.bond.twist) for kind in (a, b))
    return first == second and abs(a.length - b.length) < ALIKE and _alike(a.sites, b.sites)


def _alike(a: Floats, b: Floats) -> bool:
    return bool(np.abs(a - b).max(initial=0) < ALIKE)


def _labels(kinds: list[BeadKind]) -> list[str]:
    """A name that several kinds share gets a number. No name has a hyphen, so none is taken."""
    names = [kind.label for kind in kinds]
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name}-{names[: k + 1].count(name)}"
        for k, name in enumerate(names)
    ]


def _spanning_tree(positions: Floats) -> list[tuple[int, int, int]]:
    if len(positions) == 1:
        return []
    tree = minimum_spanning_tree(squareform(1 + pdist(positions)))  # zero would mean no edge
    return sorted((min(i, j), max(i, j), 0) for i, j in np.transpose(tree.nonzero()).tolist())
