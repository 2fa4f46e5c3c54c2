"""The energies of Giani 2017 in plain numpy, term by term as the paper has them."""

from itertools import product

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import nearest_image
from pyclathrin.models import segmented


def of_kind(system, label):
    return np.flatnonzero(system.types == system.type_labels.index(f"proteins_{label}"))


def sites_of(system):
    """Hub, knees, ankles and toes of each triskelion."""
    body, hubs = system.components[-1].model.shape.sites, of_kind(system, "hub")
    turns = Rotation.from_quat(system.quaternions[hubs], scalar_first=True)
    return system.positions[hubs, None] + np.einsum("nij,kj->nki", turns.as_matrix(), body)


# The ends of one segment and of the other, the strength, and the sign of the argument of g.
TABLE_I = [
    ("hk", "kh", 1, 1),
    ("ka", "ak", 1, 1),
    ("hk", "ka", 0.5, -1),
    ("ka", "hk", 0.5, -1),
    ("hk", "ak", 0.5, 1),
    ("ka", "kh", 0.5, 1),
    ("hk", "hk", -10, None),
    ("ka", "ka", -10, None),
]


def pair_energies(system, i, j):
    """Return the energy of each triskelion in `i` with that in `j`."""
    model, sites = system.components[-1].model, sites_of(system)
    turns = Rotation.from_quat(system.quaternions[of_kind(system, "hub")], scalar_first=True)
    polarities = {
        has_hub: np.einsum("nij,kj->nki", turns.as_matrix(), body)
        for has_hub, body in (
            (True, model.shape.proximal_polarities),
            (False, model.shape.distal_polarities),
        )
    }
    apart = sites[j, :1] - sites[i, :1]
    own, other = sites[i], sites[j] + nearest_image(apart, system.box) - apart
    legs = np.array(list(product(range(3), repeat=2))).T
    index = [{"h": 0 * leg, "k": 1 + leg, "a": 4 + leg} for leg in legs]
    energies = np.zeros(len(i))
    for own_ends, other_ends, strength, sign in TABLE_I:
        r = sum(
            np.linalg.norm(own[:, index[0][a]] - other[:, index[1][b]], axis=2) / 2
            for a, b in zip(own_ends, other_ends, strict=True)
        )
        steep, cut = (4, 0.4) if sign else (0.8, 0.8)
        f = (r < cut) * (1 - np.tanh(steep * (r - cut / 2)) / np.tanh(steep * cut / 2)) / 2
        x = (
            polarities["h" in own_ends][i][:, legs[0]]
            * polarities["h" in other_ends][j][:, legs[1]]
        )
        g = np.maximum(-sign * x.sum(axis=2), 0) if sign else 1
        energies -= model.eps * strength * np.sum(f * g, axis=1)
    return energies


def segments(system):
    return pair_energies(system, *np.triu_indices(len(of_kind(system, "hub")), 1)).sum()


def insertions(system, count, seed):
    """Return the energies of `count` more triskelia, each alone at a random pose."""
    both = system + segmented.bulk(
        count, 0, system.box, seed=seed, **dict(system.components[0].model)
    )
    added, present = np.indices((count, len(system))).reshape(2, -1)
    return pair_energies(both, len(system) + added, present).reshape(count, -1).sum(axis=1)


def fene(r, k, length):
    return -0.5 * k * length**2 * np.log(1 - (r / length) ** 2)


def linker_lengths(system):
    beads = [system.positions[of_kind(system, label)] for label in ("core", "beta1", "beta2")]
    return np.linalg.norm(nearest_image(np.diff(beads, axis=0), system.box), axis=2)


def linkers(system):
    model, (first, second) = system.components[-1].model, linker_lengths(system)
    return fene(first, model.k01, model.l01).sum() + fene(second, model.k12, model.l12).sum()


def wall_at(system, points, side):
    """Eq. 28 for each point, which belongs above the membrane (side 1) or below it (-1)."""
    model, corners = system.components[-1].model, system.positions[system.triangles]
    edges = nearest_image(corners[:, 1:] - corners[:, :1], system.box)
    normals = np.cross(edges[:, 0], edges[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    d = nearest_image(points[:, None] - corners[:, 0] - edges.sum(axis=1) / 3, system.box)
    across = np.sum(d * normals, axis=2)
    x, along = side * across, np.linalg.norm(d - across[..., None] * normals, axis=2)
    f = np.where(x > 0, (x - model.x_f) ** 2, model.x_f**2 - 2 * model.x_f * x) * (x < model.x_f)
    g = (along - model.x_g) ** 2 * (along < model.x_g)
    return model.eps_m * np.sum(f * g * (np.linalg.norm(d, axis=2) < model.x_f + model.x_g), axis=1)


def wall(system, middle):
    """The membrane lies at about the height `middle`."""
    shares = np.repeat([1, system.components[-1].model.toe_share], [7, 3])
    beads = system.positions[np.column_stack([of_kind(system, b) for b in ("beta1", "beta2")])]
    return sum(
        np.sum(
            weights
            * wall_at(system, points, np.sign(nearest_image(points[0] - middle, system.box)[2]))
        )
        for molecules, weights in ((sites_of(system), shares), (beads, 1))
        for points in molecules
    )
