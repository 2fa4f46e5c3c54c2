"""The energies of Matthews and Likos as the paper writes them, one pair at a time."""

import numpy as np

from support.systems import rotations_of


def unit(vector):
    return np.asarray(vector, dtype=float) / np.linalg.norm(vector)


def angle(a, b):
    return np.arctan2(np.linalg.norm(np.cross(a, b)), np.dot(a, b))


def twist_angle(a, b, axis):
    return angle(np.cross(axis, a), np.cross(axis, b))


def window(phi, plateau, ramp):
    if phi <= plateau:
        return 1.0
    return np.cos(np.pi / 2 * (phi - plateau) / ramp) ** 2 if phi <= plateau + ramp else 0.0


def radial_parts(r, epsilon):
    """U_WCA and U_att at r, in units of sigma."""
    r_t, r_s = 2 ** (1 / 6), (26 / 7) ** (1 / 6)
    r_c = 67 / 48 * r_s
    lennard_jones = 4 * epsilon * (r**-12 - r**-6)
    if r < r_t:
        return lennard_jones + epsilon, -epsilon
    if r <= r_s:
        return 0.0, lennard_jones
    a, b = -24192 / 3211 * epsilon / r_s**2, -387072 / 61009 * epsilon / r_s**3
    return 0.0, (a * (r - r_c) ** 2 + b * (r - r_c) ** 3 if r <= r_c else 0.0)


def pair_energies(system, coefficients):
    """Yield (i, j, repulsion, attraction). `coefficients(type_i, type_j)` returns a dict."""
    rotations = rotations_of(system).as_matrix()
    separations = system.positions[None] - system.positions[:, None]
    separations -= system.box * np.round(separations / system.box)
    distances = np.linalg.norm(separations, axis=2)
    apart = system.molecules[None] != system.molecules[:, None]
    for i, j in np.argwhere(np.triu(apart & (distances < 2))):
        c, n = coefficients(system.types[i], system.types[j]), unit(separations[i, j])
        repulsion, attraction = radial_parts(distances[i, j] / c["sigma"], c["epsilon"])
        gamma = 0.0
        if "patches" in c:
            (patch_i, twist_i), (patch_j, twist_j) = c["patches"]
            psi = twist_angle(rotations[i] @ twist_i, rotations[j] @ twist_j, n)
            gamma = c["attraction"] * window(psi, *c["twist"])
            gamma *= window(angle(rotations[i] @ patch_i, n), *c["cone"])
            gamma *= window(angle(rotations[j] @ patch_j, -n), *c["cone"])
        yield i, j, repulsion, gamma * attraction


def bond_energies(system, coefficients):
    """Yield (stretch, bend, twist). `coefficients(bond_type)` returns a dict."""
    rotations, positions = rotations_of(system).as_matrix(), system.unwrapped
    for (i, j), kind in zip(system.bonds, system.bond_types, strict=True):
        c, bond = coefficients(kind), positions[j] - positions[i]
        (bend_i, twist_i), (bend_j, twist_j) = c["ends"]
        thetas = angle(rotations[i] @ bend_i, bond), angle(rotations[j] @ bend_j, -bond)
        psi = twist_angle(rotations[i] @ twist_i, rotations[j] @ twist_j, bond)
        yield (
            c["k"] / 2 * (np.linalg.norm(bond) - c["length"]) ** 2,
            c["bend"] * sum(1 - np.cos(theta) for theta in thetas),
            c["twist"] * (1 - np.cos(psi)),
        )
