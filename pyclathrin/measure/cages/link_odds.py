"""How likely each pair of noisy points is to be linked, if a hub has three links at most.

A hub's choice of links is weighed by their lengths, their angles and the faces that they would
make. Belief propagation then makes the two ends of each link agree.
Lengths are in units of the typical link.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.special import expit

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.measure.cages.legs import Legs
from pyclathrin.measure.cages.ring_fits import corner_support

CANDIDATES = 8  # nearest points; a touching cage or stray picks can be nearer than a true link
LONGEST, LONGEST_IN_RING = 2.0, 1.55
# Between the corners of a pentagon and a hexagon, with room for both, for squares and for strain.
ANGLE, ANGLE_SPREAD = np.radians(114), np.radians(7)
# The log odds of a link of ideal length and angles at a noise of a tenth of a link.
IDEAL_ODDS = 7.5
RING_ODDS = 2.5  # gained by a corner of a well-shaped face
STRAY_ODDS = 5.0  # gained by a pick without links, which a false one is
STRAY_DENSITY = (
    0.035  # of false picks, at which they gain that; they gain less where they are rarer
)
SURE = 40.0  # the bound on a message, which keeps its exponential finite

_PAIRS = np.array(list(combinations(range(CANDIDATES), 2)))
_CHOICES = np.array(
    [
        np.isin(range(CANDIDATES), choice)
        for count in range(4)
        for choice in combinations(range(CANDIDATES), count)
    ],
    dtype=float,
)


class Links(NamedTuple):
    pairs: Ints  # (M, 2), the lower index first
    lengths: Floats
    probabilities: Floats


def link_probabilities(
    points: Floats,
    noise: float,
    sweeps: int,
    known_legs: Legs | None = None,
    strays: float = STRAY_DENSITY,
) -> Links:
    """Weigh the links of distinct points whose coordinates each have this standard deviation.

    `known_legs` come from their orientations, and `strays` is the density of points with no links.
    """
    hubs = np.arange(len(points))[:, None]
    found = KDTree(points).query(points, CANDIDATES + 1, distance_upper_bound=LONGEST)
    lengths, others = (table[:, 1:] for table in found)
    others = np.where(np.isfinite(lengths), others, hubs)
    returns = others[others] == hubs[:, :, None]
    mutual, slots = returns.any(axis=2) & (others != hubs), returns.argmax(axis=2)
    lengths = np.where(mutual, lengths, LONGEST)

    legs = (points[others] - points[:, None]) / lengths[:, :, None]
    cosines = np.einsum("nik,njk->nij", legs, legs)[:, _PAIRS[:, 0], _PAIRS[:, 1]]
    # Noise at a corner and at its two ends gives the angle five times a coordinate's variance.
    bending = (np.arccos(cosines.clip(-1, 1)) - ANGLE) ** 2 / (5 * noise**2 + ANGLE_SPREAD**2) / 2
    # A link fixes about three numbers, each of which says less as the noise grows.
    odds = IDEAL_ODDS - 3 * np.log(noise / 0.1) - (lengths - 1) ** 2 / (4 * noise**2)
    weights = np.where(mutual, odds / 2, -1e3) @ _CHOICES.T
    if known_legs is not None:
        weights += known_legs.evidence(legs, _CHOICES)
    support = corner_support(points, others, lengths < LONGEST_IN_RING, noise)
    corners = RING_ODDS * support[:, _PAIRS[:, 0], _PAIRS[:, 1]] - bending
    weights += corners @ _CHOICES[:, _PAIRS].prod(axis=2).T
    weights[:, 0] += STRAY_ODDS + min(np.log(strays / STRAY_DENSITY), 0)

    sent = np.zeros(lengths.shape)
    for _ in range(sweeps):
        heard = sent[others, slots] * mutual
        beliefs = weights + heard @ _CHOICES.T
        beliefs = np.exp(np.maximum(beliefs - beliefs.max(axis=1, keepdims=True), -4 * SURE))
        linked = np.log((beliefs @ _CHOICES) / (beliefs @ (1 - _CHOICES)))
        sent = (sent + (linked - heard).clip(-SURE, SURE)) / 2  # halfway, or the messages swing
    once = mutual & (hubs < others)
    pairs = np.column_stack([np.nonzero(once)[0], others[once]])
    return Links(pairs, lengths[once], expit(sent + sent[others, slots])[once])
