"""Two small molecules whose binding can be integrated directly, in plain numpy.

Each is a hub A with one leg B-C. Wide patches let every kind of move find them; narrow and deep
ones are what jumps into a site are made for.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.stats import multivariate_normal

BOX, LENGTH, SIGMA, KT = 5.4, 0.8, 0.9, 1.3
PATCH = {1: np.array([0.0, 1.0, 0.0]), 2: np.array([0.0, 1.0, 0.0])}
PATCH_TWIST = {1: np.array([0.0, 0.0, 1.0]), 2: np.array([0.0, 0.0, 1.0])}
K, BEND, TORSION = 120.0, 60.0, 25.0
BOUND = -0.2  # contact energies below this count as bound
PRESSED = 0.01


class Patches(NamedTuple):
    epsilon: float
    cone: tuple
    twist: tuple


WIDE, NARROW = Patches(3.0, (1.3, 0.25), (2.4, 0.7)), Patches(9.0, (0.35, 0.25), (0.6, 0.4))


def deck(rigid, patches):
    epsilon, cone, twist = patches

    def site(bead):
        return f"patch {bead + 1} " + " ".join(map(str, [*PATCH[bead], *PATCH_TWIST[bead]]))

    lines = [
        "units lj\natom_style hybrid molecular ellipsoid\nspecial_bonds lj 1 1 1",
        f"region box block -2 {BOX - 2} 0 {BOX} 1 {BOX + 1}",
        "create_box 3 box bond/types 2 extra/bond/per/atom 2 extra/special/per/atom 4",
        *(f"create_atoms {k + 1} single {k * LENGTH} {y} 3" for y in (1, 3.5) for k in range(3)),
        "set atom 1*3 mol 1\nset atom 4*6 mol 2\nmass * 1",
        "set atom * shape 1 1 1\nset atom * mass 1\nset atom * quat 1 0 0 0",
        f"pair_style patchy\npair_coeff * * epsilon {epsilon} sigma {SIGMA}",
        f"pair_coeff 2 3 epsilon {epsilon} sigma {SIGMA} cone {cone[0]} {cone[1]} "
        f"twist {twist[0]} {twist[1]} {site(1)} {site(2)}",
        "comm_modify cutoff 3",
    ]
    springs = f"k {K} length {LENGTH} bend {BEND} twist {TORSION}"
    if rigid:
        lines.append("bond_style zero\nbond_coeff *")
    else:  # the second bond is written from its outer end
        lines += [
            f"bond_style oriented\nbond_coeff 1 {springs} from 1 1 0 0 0 0 1 to 2 -1 0 0 0 0 1",
            f"bond_coeff 2 {springs} from 3 -1 0 0 0 0 1 to 2 1 0 0 0 0 1",
        ]
    bonds = ((1, 1, 2), (2, 2, 3), (1, 4, 5), (2, 5, 6))
    lines += ["create_bonds single/bond {} {} {}".format(*bond) for bond in bonds]
    return "\n".join(lines) + "\n"


def dot(a, b):
    return np.sum(a * b, axis=-1)


def twist_cosine(a, b, n):
    a, b = np.cross(n, a), np.cross(n, b)
    return dot(a, b) / np.sqrt(dot(a, a) * dot(b, b))


def window(cosine, plateau, ramp):
    angle = np.arccos(np.clip(cosine, -1, 1))
    return np.cos(np.pi / 2 * np.clip((angle - plateau) / ramp, 0, 1)) ** 2


def contact_energy(first, second, epsilon, cone, twist):
    """Each molecule is a list of (positions, matrices), one for each bead."""
    total = 0
    for i, (x, turn_i) in enumerate(first):
        for j, (y, turn_j) in enumerate(second):
            r = np.linalg.norm(y - x, axis=1)
            n, s = (y - x) / r[:, None], r / SIGMA
            plain = 4 * (s**-12 - s**-6)
            total += np.where(s < 2 ** (1 / 6), plain + 1, 0)
            if {i, j} == {1, 2}:
                r_s = (26 / 7) ** (1 / 6)
                t = np.minimum(s - 67 / 48 * r_s, 0)
                tail = -24192 / 3211 / r_s**2 * t**2 - 387072 / 61009 / r_s**3 * t**3
                well = np.where(s < 2 ** (1 / 6), -1, np.where(s < r_s, plain, tail))
                psi = twist_cosine(turn_i @ PATCH_TWIST[i], turn_j @ PATCH_TWIST[j], n)
                cones = window(dot(turn_i @ PATCH[i], n), *cone)
                cones *= window(-dot(turn_j @ PATCH[j], n), *cone)
                total += well * cones * window(psi, *twist)
    return epsilon * total


def bond_energy(bond, turn):
    """Of an outer bead in the frame of the inner one."""
    r = np.linalg.norm(bond, axis=1)
    n = bond / r[:, None]
    bending = 2 - n[:, 0] - dot(turn[:, :, 0], n)
    twisting = 1 - twist_cosine(np.array([0, 0, 1.0]), turn[:, :, 2], n)
    return K / 2 * (r - LENGTH) ** 2 + BEND * bending + TORSION * twisting


def bond_samples(random, count=4000):
    """Independent Metropolis chains of one bond."""
    bond, turn = np.tile([LENGTH, 0, 0], (count, 1)), Rotation.identity(count).as_matrix()
    energy = np.zeros(count)
    for _ in range(150):
        new_bond = bond + 0.09 * random.normal(size=(count, 3))
        new_turn = Rotation.from_rotvec(0.14 * random.normal(size=(count, 3))).as_matrix() @ turn
        new = bond_energy(new_bond, new_turn)
        moves = random.exponential(KT, count) > new - energy
        bond[moves], turn[moves], energy[moves] = new_bond[moves], new_turn[moves], new[moves]
    return bond, turn, energy


def relative_poses(random, count):
    """Of the second molecule's bead B, with their importance: the true density over the drawn one.

    Half are at a uniform distance within half the box, and half near the doubly bound pose.
    """
    near = random.random(count) < 0.5
    direction = random.normal(size=(count, 3))
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    site = multivariate_normal([LENGTH, 1.05, 0], np.diag([0.3, 0.15, 0.3]) ** 2)
    tilt, flipped = multivariate_normal(np.zeros(3), 0.35**2), Rotation.from_rotvec([0, 0, np.pi])
    anywhere = direction * random.uniform(0, BOX / 2, (count, 1))
    place = np.where(near[:, None], site.rvs(count, random), anywhere)
    docked = (flipped * Rotation.from_rotvec(tilt.rvs(count, random))).as_quat()
    turn = Rotation.from_quat(np.where(near[:, None], docked, random.normal(size=(count, 4))))
    vector = (flipped.inv() * turn).as_rotvec()
    haar = np.sinc(np.linalg.norm(vector, axis=1) / (2 * np.pi)) ** 2 / (8 * np.pi**2)
    density = 1 / (2 * np.pi * BOX * dot(place, place)) + site.pdf(place) * tilt.pdf(vector) / haar
    return place, turn.as_matrix(), (dot(place, place) < BOX**2 / 4) * 2 / density / BOX**3


@cache
def integrand(rigid, patches, count=150_000):
    """Return contact energies, their importance, and the mean elastic energy of two molecules."""
    random = np.random.default_rng(0)
    straight = np.array([[LENGTH, 0, 0]]), np.eye(3)[None], np.zeros(1)
    bonds, turns, energies = straight if rigid else bond_samples(random)

    def molecule(place, turn):
        inner, outer = random.integers(len(bonds), size=(2, count))
        hub = turn @ turns[inner].swapaxes(1, 2)
        return [
            (place - np.einsum("nij,nj->ni", hub, bonds[inner]), hub),
            (place, turn),
            (place + np.einsum("nij,nj->ni", turn, bonds[outer]), turn @ turns[outer]),
        ]

    place, turn, importance = relative_poses(random, count)
    first = molecule(np.zeros((count, 3)), np.broadcast_to(np.eye(3), (count, 3, 3)))
    return contact_energy(first, molecule(place, turn), *patches), importance, 4 * energies.mean()


def chance_of_pressing(rigid, patches):
    """Return that of a contact energy above PRESSED, and its error."""
    energy, importance, _ = integrand(rigid, patches)
    boltzmann = np.exp(-energy / KT)
    pressed = (
        importance * boltzmann * (energy > PRESSED) / (1 + np.mean(importance * (boltzmann - 1)))
    )
    return pressed.mean(), pressed.std() / np.sqrt(len(pressed))


def binding_odds(rigid, patches, weight=lambda x: 0 * x):
    """Return bound over free, which is the binding constant over the volume, and its error."""
    energy, importance, _ = integrand(rigid, patches)
    boltzmann = np.exp(-energy / KT + weight(energy / patches.epsilon) - weight(0.0))
    free = 1 + np.mean(importance * (boltzmann * (energy >= BOUND) - 1))
    bound = importance * boltzmann * (energy < BOUND) / free
    return bound.mean(), bound.std() / np.sqrt(len(bound))
