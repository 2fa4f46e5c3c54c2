"""What the orientation of a pick says of its links.

Each lab aligns its reference differently, so the three legs are learnt from the links themselves.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats, Ints

FEWEST_ENDS = 30  # of links, that fix three legs
WIDEST = np.radians(15)  # spread round a leg; random directions give over 30 degrees
NARROWEST = np.radians(5)  # legs flex even where the angles are exact
BENT = 0.2  # the share of links that stray three times as far
MISALIGNED = 0.1  # the share of picks whose angles are wrong


class Legs(NamedTuple):
    """The legs of each pick, and how far a link strays from one on each axis, in radians."""

    directions: Floats  # (N, 3, 3): pick, leg, axis
    spread: float

    def evidence(self, links: Floats, choices: Floats) -> Floats:
        """Return the log likelihood ratio (N, C) of each pick's angles, for each choice of links.

        `links` (N, K, 3) are unit vectors, and a row of `choices` (C, K) has 1 for those it takes.
        """
        bend = 1 - np.einsum("nkx,nlx->nkl", links, self.directions).max(axis=2)

        def along_leg(spread: float) -> Floats:  # over the density of any direction, 1 / 4 pi
            return np.asarray(2 / (3 * spread**2) * np.exp(-bend / spread**2))

        ratios = (1 - BENT) * along_leg(self.spread) + BENT * along_leg(3 * self.spread)
        aligned = np.log(1 - MISALIGNED) + np.log(ratios) @ choices.T
        return np.asarray(np.logaddexp(aligned, np.log(MISALIGNED)))


def learnt_legs(points: Floats, quaternions: Floats, pairs: Ints) -> Legs | None:
    """Return the legs that these links show, or None if they follow no three of the reference."""
    starts, ends = np.vstack([pairs, pairs[:, ::-1]]).T
    if len(starts) < FEWEST_ENDS:
        return None
    turns = Rotation.from_quat(quaternions, scalar_first=True)
    links = _unit(turns[starts].apply(points[ends] - points[starts], inverse=True))

    # Each leg starts at the most crowded direction that those before it leave over.
    sample = links[:: 1 + len(links) // 500]
    crowds, legs = np.sum(sample @ sample.T > np.cos(WIDEST), axis=1), np.empty((3, 3))
    for k in range(3):
        legs[k] = sample[crowds.argmax()]
        crowds[sample @ legs[k] > 0.5] = 0
    for _ in range(3):
        legs = _unit(legs + (legs @ links.T > np.cos(2 * WIDEST)) @ links)

    cosines = (links @ legs.T).clip(-1, 1)
    # The median of a Rayleigh distribution is 1.18 times its spread.
    spread = float(np.median(np.arccos(cosines.max(axis=1)))) / 1.18
    if spread > WIDEST or np.bincount(cosines.argmax(axis=1), minlength=3).min() < len(links) / 6:
        return None
    return Legs(legs @ turns.as_matrix().transpose(0, 2, 1), max(spread, NARROWEST))


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
