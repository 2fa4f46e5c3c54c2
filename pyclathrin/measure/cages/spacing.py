"""A first guess at the length of a link, which a dilute gas of hubs must not mislead."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.special import bdtrc

from pyclathrin.core.arrays import Floats, Ints

SAME_HUB = 0.35  # links
FEWEST_IN_GAS = 12
# In a gas, the two nearest neighbours of 37% of the hubs are less than 75 degrees apart.
SHARP_COSINE, SHARP_IN_GAS = 0.26, 0.2
# Of its pairs at 0.4 to 1.2 spacings, this share is beyond 0.8. A lattice has few that are nearer.
SHELL_IN_GAS, FALSE_LATTICE_RATE = 0.73, 0.02
PEAK_WIDTH = 1.56  # from the shortest link to the longest
FALSE_PEAK_RATE = 0.002


class Spacing(NamedTuple):
    """`link` is None if the hubs show none. `gas` is their number in a unit volume, if dilute."""

    link: float | None
    gas: float | None = None


def first_guess(clouds: Sequence[Floats]) -> Spacing:
    """Return the spacing of hubs, given as an array (N, 3) for each tomogram."""
    distinct = [np.unique(cloud, axis=0) for cloud in clouds]
    gaps = [KDTree(own).query(own, [2, min(3, len(own))])[0] for own in distinct if len(own) > 1]
    nearest, middle = np.concatenate(gaps).T if gaps else np.zeros((2, 1))
    # The middle one of a hub's three links is typical of them.
    if not 0 < (spacing := float(np.median(middle))) < np.inf:
        return Spacing(None)
    if not _is_gas([without_repeats(own, SAME_HUB * spacing)[1] for own in distinct], spacing):
        return Spacing(spacing)
    # In a gas, the sphere out to the second neighbour holds 1.68 hubs, as a median.
    return Spacing(_peak(nearest, 0.8 * spacing), 1.68 / (4 / 3 * np.pi * spacing**3))


def without_repeats(points: Floats, reach: float) -> tuple[Ints, Floats]:
    """Return the first row and the mean place of each group of points that are within `reach`."""
    pairs = KDTree(points).query_pairs(reach, output_type="ndarray")
    near = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points),) * 2)
    labels = connected_components(near, directed=False)[1]
    _, first, counts = np.unique(labels, return_index=True, return_counts=True)
    sums = np.column_stack([np.bincount(labels, column) for column in points.T])
    return first, sums / counts[:, None]


def _is_gas(clouds: list[Floats], spacing: float) -> bool:
    sharp: list[bool] = []
    within = np.zeros(3)
    for points in (own for own in clouds if len(own) > 2):
        tree = KDTree(points)
        lengths, others = tree.query(points, [2, 3])
        legs = (points[others] - points[:, None]) / lengths[:, :, None]
        sharp += (np.sum(legs[:, 0] * legs[:, 1], axis=1) > SHARP_COSINE).tolist()
        within += tree.count_neighbors(tree, spacing * np.array([0.4, 0.8, 1.2]))
    inner, shell = np.diff(within).astype(int) // 2
    has_corners = len(sharp) >= FEWEST_IN_GAS and np.mean(sharp) >= SHARP_IN_GAS
    return bool(has_corners and bdtrc(shell - 1, inner + shell, SHELL_IN_GAS) > FALSE_LATTICE_RATE)


def _peak(nearest: Floats, longest: float) -> float | None:
    """Return a distance at which far more hubs have their nearest neighbour than just beyond it."""
    distances = np.unique(nearest)  # two hubs that are each other's nearest count once
    if len(distances) < len(nearest) / 2:  # unless exact links are all equally long
        distances = np.sort(nearest)[::2]
    starts = distances[distances * np.sqrt(PEAK_WIDTH) < longest]
    if not len(starts):
        return None
    ends = np.searchsorted(distances, np.outer(PEAK_WIDTH ** np.arange(-1, 3), starts))
    before, inside, beyond = np.diff(ends, axis=0)
    # At short distances a gas has twice as many beyond a window as in it, even in a thin slab. At
    # its most common distance, the window has a little more than both of its neighbours.
    chances = np.where(
        starts * PEAK_WIDTH**2 < longest,
        bdtrc(inside - 1, inside + beyond, 1 / 3),
        bdtrc(inside - 1, before + inside + beyond, 0.6),
    )
    if chances[best := chances.argmin()] > FALSE_PEAK_RATE:
        return None
    return float(np.median(distances[ends[1, best] : ends[2, best]]))
