"""Rings of noisy points that look like the faces of a lattice with links of unit length."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from pyclathrin.core.arrays import Floats, Ints

# How much less likely, as a logarithm, a face with this many sides is.
RARITY = {4: 2.0, 5: 0.0, 6: 0.0, 7: 2.0}
# How far a ring's nth hub can be from its first: a heptagon's diagonals, with room for noise.
FROM_START = {2: 2.0, 3: 2.3, 4: 2.6, 5: 2.6, 6: 2.2, 7: 2.0}
SHARPEST_COSINE = 0.4  # of a corner: 66 degrees


def corner_support(points: Floats, others: Ints, usable: NDArray[np.bool_], noise: float) -> Floats:
    """Return, from 0 to 1, how well the best ring through each corner fits a regular polygon.

    The corner [hub, i, j] lies between the links to `others[hub, i]` and `others[hub, j]`.
    """
    support = np.zeros((*others.shape, others.shape[1]))
    for rings in _rings(points, others, usable):
        sides = rings.shape[1]
        freedom = 3 * sides - 6
        allowed = freedom + 2.5 * np.sqrt(2 * freedom)  # chi-squared of about one true ring in 50
        fits = expit((allowed - _misfit(points[rings]) / noise**2) / 2 - RARITY[sides])
        behind, ahead = (
            np.argmax(others[rings] == np.roll(rings, turn, axis=1)[:, :, None], axis=2)
            for turn in (1, -1)
        )
        np.maximum.at(support, (rings, behind, ahead), fits[:, None])
    return np.maximum(support, support.transpose(0, 2, 1))


def _rings(points: Floats, others: Ints, usable: NDArray[np.bool_]) -> Iterator[Ints]:
    """Yield the rings of each size, each from its lowest hub towards the lower neighbour."""
    legs = points[others] - points[:, None]
    lengths = np.linalg.norm(legs, axis=2)
    blunt = legs @ legs.transpose(0, 2, 1) < SHARPEST_COSINE * lengths[:, None] * lengths[..., None]
    back = np.argmax(others[others] == np.arange(len(points))[:, None, None], axis=2)
    paths, onward = np.arange(len(points))[:, None], usable
    for size, reach in FROM_START.items():
        row, slot = np.nonzero(onward & (others[paths[:, -1]] > paths[:, :1]))
        last = paths[row, -1]
        new, came_by = others[last, slot], back[last, slot]
        keep = np.sum((points[new] - points[paths[row, 0]]) ** 2, axis=1) < reach**2
        keep[keep] = (paths[row[keep]] != new[keep, None]).all(axis=1)
        paths = np.column_stack([paths[row[keep]], new[keep]])
        onward = usable[new[keep]] & blunt[new[keep], came_by[keep]]
        if size in RARITY:
            closes = (onward & (others[paths[:, -1]] == paths[:, :1])).any(axis=1)
            yield paths[closes & (paths[:, 1] < paths[:, -1])]


def _misfit(rings: Floats) -> Floats:
    """Return each ring's summed squared distances from the best-placed regular polygon."""
    sides = rings.shape[1]
    turns, radius = 2 * np.pi * np.arange(sides) / sides, 0.5 / np.sin(np.pi / sides)
    centred = rings - rings.mean(axis=1, keepdims=True)
    a, b = np.cos(turns) @ centred, np.sin(turns) @ centred
    # The best overlap is the sum of the two singular values of (a, b).
    overlap = np.sqrt(np.sum(a**2 + b**2, axis=1) + 2 * np.linalg.norm(np.cross(a, b), axis=1))
    return np.asarray(np.sum(centred**2, axis=(1, 2)) - 2 * radius * overlap + sides * radius**2)
