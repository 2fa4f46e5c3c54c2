"""The energy of proteins straight from their records, one pair of patches at a time."""

from itertools import combinations, product

import numpy as np

from pyclathrin.models import proteins
from support.plain_patchy import angle, radial_parts, twist_angle, unit, window
from support.systems import rotations_of


def beads_of(system):
    """Yield each bead's protein, its index there, and the turn of the molecule's frame at it."""
    turns = rotations_of(system)
    for component in system.components:
        protein = component.model.protein
        at_rest = rotations_of(proteins.from_poses(protein, [[0, 0, 0]], [[1, 0, 0, 0]], 500))
        for count, particle in enumerate(np.flatnonzero(system.select(component.name))):
            index = count % len(protein.beads)
            yield particle, protein, index, (turns[particle] * at_rest[index].inv()).as_matrix()


def epsilon_of(a, patch_a, b, patch_b):
    wanted = sorted([f"{a.name}.{patch_a.name}", f"{b.name}.{patch_b.name}"])
    for owner in (a, b):
        for bind in owner.binds:
            if sorted(n if "." in n else f"{owner.name}.{n}" for n in bind.patches) == wanted:
                return bind
    return None


def energies(system):
    """Return the repulsion, the attraction and the elastic energy."""
    beads, places = list(beads_of(system)), system.unwrapped
    repulsion = attraction = elastic = 0.0
    for (i, a, own_i, turn_i), (j, b, own_j, turn_j) in combinations(beads, 2):
        apart = places[j] - places[i]
        if system.molecules[i] == system.molecules[j]:
            for bond in a.bonds if not a.rigid else ():
                if sorted(bond.beads) == [own_i, own_j]:
                    rest = a.positions[own_j] - a.positions[own_i]
                    first, second = bond.twists[:: 1 if bond.beads[0] == own_i else -1]
                    elastic += bond.k / 2 * (np.linalg.norm(apart) - np.linalg.norm(rest)) ** 2
                    elastic += bond.bend * sum(
                        1 - unit(t @ rest) @ unit(apart) for t in (turn_i, turn_j)
                    )
                    psi = twist_angle(turn_i @ first, turn_j @ second, apart)
                    elastic += bond.twist * (1 - np.cos(psi))
            continue
        apart -= system.box * np.round(apart / system.box)
        sigma = (a.beads[own_i].diameter + b.beads[own_j].diameter) / 2
        core, well = radial_parts(np.linalg.norm(apart) / sigma, 1.0)
        repulsion += max(a.core, b.core) * core
        for p, q in product(a.patches, b.patches) if well else ():
            if (p.bead, q.bead) == (own_i, own_j) and (bind := epsilon_of(a, p, b, q)):
                gamma = window(twist_angle(turn_i @ p.twist, turn_j @ q.twist, apart), *bind.twist)
                gamma *= window(angle(turn_i @ p.direction, apart), *bind.cone)
                gamma *= window(angle(turn_j @ q.direction, -apart), *bind.cone)
                attraction += bind.epsilon * gamma * well
    return repulsion, attraction, elastic
