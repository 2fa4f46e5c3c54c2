"""Rods in all directions, threaded through a cloud of sites."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats, Ints

LONGEST_BOND = 1.65
CROSSING = 0.65  # two bonds with no common site cross if their middles are closer than this
# Straight rods jam at about half coverage, so later ones may turn more at each bead.
TURNS = np.radians([15, 30, 50, 70, 95, 125, 180])
# On a small vesicle the number that fit varies from one filling to the next.
RETRIES, NEARLY = 5, 0.9


class _Step(NamedTuple):
    site: int
    bond: int
    x: float  # its direction
    y: float
    z: float


def random_chains(sites: Floats, count: int, beads: int, random: np.random.Generator) -> Ints:
    """Return up to `count` separate chains of neighbouring sites, as straight as they fit.

    No two cross: crossed rods would stay woven together for longer than a run lasts.
    """
    best = _one_filling(sites, count, beads, random)
    for _ in range(RETRIES):
        if NEARLY * count <= len(best) < count:
            best = max(best, _one_filling(sites, count, beads, random), key=len)
    return best


def _one_filling(sites: Floats, count: int, beads: int, random: np.random.Generator) -> Ints:
    bonds = random.permutation(KDTree(sites).query_pairs(LONGEST_BOND, output_type="ndarray"))
    steps, crossed_by = _steps(sites, bonds), _crossings(sites, bonds)
    taken: set[int] = set()
    barred: set[int] = set()  # bonds

    def grown(first: int, step: _Step, least_cosine: float) -> tuple[list[int], set[int]]:
        chain, crossing = [first], set[int]()

        def is_open(step: _Step) -> bool:
            free = step.site not in taken and step.site not in chain
            return free and step.bond not in barred and step.bond not in crossing

        while is_open(step):
            chain.append(step.site)
            crossing.update(crossed_by[step.bond])
            site, _, x, y, z = step
            onward = [(x * s.x + y * s.y + z * s.z, s) for s in steps[site] if is_open(s)]
            cosine, step = max(onward, default=(-1.0, step))
            if len(chain) == beads or cosine < least_cosine:
                break
        return chain, crossing

    chains: list[list[int]] = []
    for least_cosine in np.cos(TURNS).tolist():
        for first in random.permutation(len(sites)).tolist():
            for step in steps[first]:
                if len(chains) < count and first not in taken:
                    chain, crossing = grown(first, step, least_cosine)
                    if len(chain) == beads:
                        chains.append(chain)
                        taken.update(chain)
                        barred.update(crossing)
    return np.array(chains, dtype=np.int64).reshape(-1, beads)


def _steps(sites: Floats, bonds: Ints) -> list[list[_Step]]:
    steps: list[list[_Step]] = [[] for _ in sites]
    directions = sites[bonds[:, 1]] - sites[bonds[:, 0]]
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    for bond, ((i, j), (x, y, z)) in enumerate(
        zip(bonds.tolist(), directions.tolist(), strict=True)
    ):
        steps[i].append(_Step(j, bond, x, y, z))
        steps[j].append(_Step(i, bond, -x, -y, -z))
    return steps


def _crossings(sites: Floats, bonds: Ints) -> list[list[int]]:
    near = KDTree(sites[bonds].mean(axis=1)).query_pairs(CROSSING, output_type="ndarray")
    apart = (bonds[near[:, 0], :, None] != bonds[near[:, 1], None, :]).all(axis=(1, 2))
    crossed_by: list[list[int]] = [[] for _ in bonds]
    for first, second in near[apart].tolist():
        crossed_by[first].append(second)
        crossed_by[second].append(first)
    return crossed_by
