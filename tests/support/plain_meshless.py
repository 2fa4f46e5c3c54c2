"""The energy of Noguchi (2016) as the paper writes it."""

import numpy as np

from support.systems import rotations_of


def meshless_terms(system, epsilon, stiffness, splay, spring=(40.0, 1.15)):
    """`epsilon` is per particle; `stiffness` and `splay` (C_bd) are matrices over particles."""
    u = rotations_of(system).apply([1, 0, 0])
    d = system.positions[:, None] - system.positions[None]
    d -= system.box * np.round(d / system.box)
    distances = np.linalg.norm(d, axis=2)
    i, j = np.nonzero(np.triu(distances < 3, 1))
    r, e = distances[i, j], d[i, j] / distances[i, j, None]
    near = r < 2.4
    a = np.log(2) * ((2.4 / 1.9) ** 6 - 1)
    f = np.exp(a * (1 + 1 / ((r[near] / 2.4) ** 6 - 1)))
    rho = np.bincount(i[near], f, len(u)) + np.bincount(j[near], f, len(u))
    weight = stiffness[i, j] / 2 * np.exp((r / 1.5) ** 2 / ((r / 3) ** 4 - 1))
    return {
        "repulsion": np.exp(-20 * (r[near] - 1)).sum(),
        "attraction": epsilon @ (np.log1p(np.exp(-4 * (rho - 7))) - np.log1p(np.exp(28))) / 4,
        "tilt": weight @ (np.sum(u[i] * e, axis=1) ** 2 + np.sum(u[j] * e, axis=1) ** 2),
        "bend": weight @ np.sum((u[i] - u[j] - splay[i, j, None] * e) ** 2, axis=1),
        "stretch": spring[0] / 2 * np.sum((distances[*system.bonds.T] - spring[1]) ** 2),
    }
