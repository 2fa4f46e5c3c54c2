"""Rods in all directions, threaded through a cloud of sites."""

import numpy as np
from scipy.spatial import KDTree

from pyclathrin.arrays import Floats, Ints

LONGEST_BOND = 1.65
# Straight rods jam at about half coverage, so later ones may turn more at each bead.
TURNS = np.radians([15, 30, 50, 70, 95, 125, 180])


def random_chains(sites: Floats, count: int, beads: int, random: np.random.Generator) -> Ints:
    """Return up to `count` separate chains of neighbouring sites, as straight as they fit."""
    steps: list[list[tuple[int, float, float, float]]] = [[] for _ in sites]  # a site, a direction
    pairs = KDTree(sites).query_pairs(LONGEST_BOND, output_type="ndarray")
    pairs = random.permutation(np.vstack([pairs, pairs[:, ::-1]]))
    directions = sites[pairs[:, 1]] - sites[pairs[:, 0]]
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    for (i, j), (x, y, z) in zip(pairs.tolist(), directions.tolist(), strict=True):
        steps[i].append((j, x, y, z))
    taken: set[int] = set()

    def grown(first: int, step: tuple[int, float, float, float], least_cosine: float) -> list[int]:
        chain = [first]
        while step[0] not in taken and step[0] not in chain:
            site, x, y, z = step
            chain.append(site)
            onward = [(x * s[1] + y * s[2] + z * s[3], s) for s in steps[site] if s[0] not in taken]
            cosine, step = max(onward, default=(-1.0, step))
            if len(chain) == beads or cosine < least_cosine:
                break
        return chain

    chains: list[list[int]] = []
    for least_cosine in np.cos(TURNS).tolist():
        for first in random.permutation(len(sites)).tolist():
            for step in steps[first]:
                if len(chains) < count and first not in taken:
                    chain = grown(first, step, least_cosine)
                    if len(chain) == beads:
                        chains.append(chain)
                        taken.update(chain)
    return np.array(chains, dtype=np.int64).reshape(-1, beads)
